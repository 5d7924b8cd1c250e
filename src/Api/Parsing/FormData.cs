using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace LpService.Api.Parsing;

/// <summary>One part of a form. Its content is a slice of the body.</summary>
internal sealed record FormPart(string Name, bool HasFileName, string? ContentType, ReadOnlyMemory<byte> Content);

/// <summary>Splits a body of multipart/form-data (RFC 7578) into its parts.</summary>
internal static class FormData
{
    private const int MostParts = 256;
    private const int LongestBoundary = 200;
    private const int BufferBytes = 64 << 10;

    public static bool IsDeclared(string? contentType) =>
        contentType?.TrimStart().StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Null if the body is no form. The body decides, since a Content-Type that is set by hand loses the boundary.</summary>
    public static string? FindBoundary(ReadOnlySpan<byte> body, string? contentType)
    {
        if (IsDeclared(contentType) && MediaTypeHeaderValue.TryParse(contentType, out var type)
            && HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 and <= LongestBoundary } declared
            && body.IndexOf(Encoding.UTF8.GetBytes($"--{declared}")) >= 0)
        {
            return declared;
        }

        var line = body[..Math.Max(0, body[..Math.Min(body.Length, LongestBoundary)].IndexOf("\r\n"u8))];
        return line is [(byte)'-', (byte)'-', _, ..] && Ascii.IsValid(line) ? Encoding.ASCII.GetString(line[2..]) : null;
    }

    /// <exception cref="UnreadableBodyException">The form is malformed or cut short.</exception>
    public static List<FormPart> Split(ReadOnlyMemory<byte> body, string boundary)
    {
        var (parts, brokenAt) = Scan(body, boundary);
        return brokenAt is null
            ? parts
            : throw new UnreadableBodyException(
                $"The form is malformed or cut short, {brokenAt}. Each part needs a name, lines end in CR LF, "
                + $"and there may be {MostParts} parts.");
    }

    /// <summary>Where the beginning of a form breaks off, as in "in the part 'start'". Null if it is no form.</summary>
    public static string? DescribeEnd(ReadOnlyMemory<byte> beginning, string? contentType) =>
        FindBoundary(beginning.Span, contentType) is { } boundary ? Scan(beginning, boundary).BrokenAt : null;

    private static (List<FormPart> Parts, string? BrokenAt) Scan(ReadOnlyMemory<byte> body, string boundary)
    {
        List<FormPart> parts = [];
        var place = "before its first part";
        try
        {
            // The stream is memory, so nothing here waits.
            using var stream = body.AsStream();
            var reader = new MultipartReader(boundary, stream, BufferBytes);
            while (reader.ReadNextSectionAsync().GetAwaiter().GetResult() is { } section)
            {
                if (section.GetContentDispositionHeader() is not { Name.Value: { } name } header || parts.Count == MostParts)
                {
                    return (parts, place);
                }

                place = $"in the part '{Spelling.Shorten(name)}'";
                section.Body.CopyTo(Stream.Null, BufferBytes);
                var content = body.Slice((int)section.BaseStreamOffset!.Value, (int)section.Body.Length);
                parts.Add(new(name.Trim(), header.FileName.Length > 0, section.ContentType, content));
                place = $"after the part '{Spelling.Shorten(name)}'";
            }

            return (parts, null);
        }
        catch (Exception exception) when (exception is IOException or InvalidDataException)
        {
            return (parts, place);
        }
    }
}
