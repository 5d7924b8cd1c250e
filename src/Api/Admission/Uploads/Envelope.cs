using LpService.Api.Admission.Binding;
using LpService.Api.Parsing;
using LpService.Api.Parsing.Arrays;
using LpService.Api.Requests.Arrays;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Admission.Uploads;

/// <summary>What a body holds: the JSON of a request and, if it is a form, files.</summary>
internal sealed class Envelope
{
    public const string RequestPart = "request";

    private const int LongestPartName = 200;

    private readonly FaultList _faults = new();
    private bool _isTooLarge;

    public ReadOnlyMemory<byte> Json { get; private set; }

    public string? ContentType { get; private set; }

    public List<Part> Files { get; } = [];

    /// <summary>What those files hold.</summary>
    public List<UploadedArray> Arrays { get; } = [];

    /// <summary>The answer that names each part at fault, if any is.</summary>
    public ProblemHttpResult? Refusal => _faults.Count == 0 ? null : _faults.ToProblem(_isTooLarge);

    /// <param name="body">A form, or JSON alone.</param>
    /// <param name="contentType">The body's.</param>
    /// <param name="points">The names of the points that may come as files.</param>
    /// <param name="reader">Reads the files.</param>
    public static Envelope Open(ReadOnlyMemory<byte> body, string? contentType, string[] points, ArrayFiles reader)
    {
        var envelope = new Envelope { Json = body, ContentType = contentType };
        try
        {
            if (FormData.FindBoundary(body.Span, contentType) is { } boundary)
            {
                envelope.Sort(FormData.Split(body, boundary), points, reader);
            }
        }
        catch (UnreadableBodyException error)
        {
            envelope._faults.Add(FaultList.Body, error.Message);
        }

        return envelope;
    }

    private static bool NamesParameter(string name) => name.StartsWith(ArrayBinder.ParameterPrefix, StringComparison.Ordinal)
        && name.Length > ArrayBinder.ParameterPrefix.Length && name.Length <= LongestPartName;

    private void Sort(List<FormPart> parts, string[] points, ArrayFiles reader)
    {
        HashSet<string> seen = [];

        // A browser sends an empty part for each input that was left blank.
        foreach (var part in parts.Where(part => part.HasFileName || !part.Content.IsEmpty).TakeWhile(_ => !_isTooLarge))
        {
            if (!seen.Add(part.Name))
            {
                Refuse(part.Name, "The part is repeated. Give it once.");
            }
            else if (part.Name == RequestPart)
            {
                Json = part.Content;
                ContentType = part.ContentType;
            }
            else if (points.Contains(part.Name) || NamesParameter(part.Name))
            {
                Read(new(part.Name, part.Content), reader);
            }
            else
            {
                Refuse(part.Name, $"Unknown part. The parts are {RequestPart}, {string.Join(", ", points)} and parameters.NAME.");
            }
        }

        if (!parts.Exists(part => part is { Name: RequestPart, Content.IsEmpty: false }))
        {
            Refuse(RequestPart, "Required: a part with the request's JSON, as in curl -F request=@job.json.");
        }
    }

    private void Read(Part file, ArrayFiles reader)
    {
        try
        {
            Arrays.Add(reader.Read(file));
            Files.Add(file);
        }
        catch (ArrayTooLargeException error)
        {
            _isTooLarge = true;
            Refuse(file.Name, $"{error.Message} The limit is {RequestLimits.Setting(nameof(RequestLimits.UnpackedBytes))}.");
        }
        catch (UnreadableArrayException error)
        {
            Refuse(file.Name, error.Message);
        }
    }

    private void Refuse(string part, string message) => _faults.Add(Spelling.Shorten(part), message);
}
