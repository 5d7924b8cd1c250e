using LpService.Api.Admission.Binding;
using LpService.Api.RemoteMaps;
using LpService.Api.Requests;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Admission;

/// <summary>Reads a client's answer, as forgivingly as a request and with numbers spelt as a callback may spell them.</summary>
internal sealed class AnswerReader(BodyReader bodies, OwnThreads threads)
{
    public async Task<(Answer? Answer, ProblemHttpResult? Refusal)> ReadAsync(HttpRequest request)
    {
        var (body, refusal) = await bodies.ReadAsync(request);
        if (refusal is not null)
        {
            return (null, refusal);
        }

        var faults = new FaultList();
        var answer = body.Length > BodyReader.QuickBytes
            ? await threads.RunAsync(Read, waitsOnServer: false, request.HttpContext.RequestAborted)
            : Read();
        return faults.Count == 0 ? (answer, null) : (null, faults.ToProblem());

        Answer? Read() => bodies.Bind(body.IsEmpty ? "{}"u8.ToArray() : body, request.ContentType, faults, Bind);
    }

    private static Answer? Bind(Fields fields)
    {
        var evaluation = fields.Required("evaluation", "the number of the job's question")?.Integer();
        var image = ReadImage(fields.Required("fx", "f at the question's x, as an array of numbers"));

        // The question may be sent back with fx added to it.
        fields.Optional("x");
        fields.RefuseTheRest();
        return evaluation is { } number && image is not null ? new(number, image) : null;
    }

    private static double[]? ReadImage(Field? field)
    {
        try
        {
            return field is null ? null : Messages.ReadVector(field.Value, "fx");
        }
        catch (BadReplyException)
        {
            field!.Refuse("Expected a flat array of numbers, with NaN, Infinity or null where f is undefined.");
            return null;
        }
    }
}
