using System.Buffers;
using System.Text.Json;
using LpService.Api.Parsing;
using LpService.Api.Requests;
using LpService.Solver;

namespace LpService.Api.RemoteMaps;

/// <summary>
/// A map served over UM-Bridge 1.0. The first evaluation asks for the model's sizes, by which x is then split into its input
/// vectors.
/// </summary>
internal sealed class UmBridgeClient(RemoteServer server, UmBridgeMap request, int dimension) : IMap
{
    private readonly Uri _evaluate = Route(server.Url, "Evaluate");
    private string? _model;
    private int[]? _inputSizes;

    public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
    {
        _inputSizes ??= Introduce(cancellationToken);
        server.Call(_evaluate, Question(x), x, ReadOutput, cancellationToken).CopyTo(image);
    }

    public string ExplainNonFinite(ReadOnlySpan<double> x) => server.DescribeNonFinite();

    private static Uri Route(Uri root, string name) => new($"{root.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{name}{root.Query}");

    private static JsonElement.ArrayEnumerator ReadList(JsonElement reply, string name) =>
        reply.Find("error") is { ValueKind: not JsonValueKind.Null } ? throw new BadReplyException("It reported an error.")
        : reply.Find(name) is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray()
        : throw new BadReplyException($"Expected an UM-Bridge reply with the array '{name}'.");

    private int[] Introduce(CancellationToken cancellationToken)
    {
        _model = server.Call(Route(server.Url, "Info"), default, [], ChooseModel, cancellationToken);
        var inputSizes = server.Call(
            Route(server.Url, "InputSizes"), Question([]), [], reply => ReadSizes(reply, "inputSizes"), cancellationToken);
        server.Call(Route(server.Url, "OutputSizes"), Question([]), [], reply => ReadSizes(reply, "outputSizes"), cancellationToken);
        return inputSizes;
    }

    private string ChooseModel(JsonElement info)
    {
        string[] models = [.. ReadList(info, "models").Select(JsonValues.TryGetString).OfType<string>()];
        if (info.Find("protocolVersion") is not { } version || JsonValues.ReadNumber(version) is not (>= 1 and < 2))
        {
            throw new BadReplyException("It does not speak version 1.0 of the UM-Bridge protocol.");
        }

        return request.Model switch
        {
            null => models is [var only] ? only : throw new BadReplyException("Name one of its models in map.model."),
            var wanted => models.Contains(wanted) ? wanted : throw new BadReplyException($"It has no model '{Spelling.Shorten(wanted)}'."),
        };
    }

    private int[] ReadSizes(JsonElement reply, string name)
    {
        double[] sizes = [.. ReadList(reply, name).Select(size => JsonValues.ReadNumber(size) ?? double.NaN)];
        return sizes.All(size => size >= 0 && double.IsInteger(size)) && sizes.Sum() == dimension
            ? [.. sizes.Select(size => (int)size)]
            : throw new BadReplyException($"Its {name} must add up to the domain's dimension, {dimension}.");
    }

    private double[] ReadOutput(JsonElement reply)
    {
        double[] image = [.. ReadList(reply, "output").SelectMany(vector => Messages.ReadVector(vector, "output vector"))];
        return image.Length == dimension
            ? image
            : throw new BadReplyException($"Its output has {image.Length} numbers where {dimension} were expected.");
    }

    private ReadOnlyMemory<byte> Question(ReadOnlySpan<double> x)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(body))
        {
            writer.WriteStartObject();
            writer.WriteString("name"u8, _model);
            if (!x.IsEmpty)
            {
                writer.WriteStartArray("input"u8);
                foreach (var size in _inputSizes!)
                {
                    Messages.WriteVector(writer, x[..size]);
                    x = x[size..];
                }

                writer.WriteEndArray();
            }

            writer.WritePropertyName("config"u8);
            writer.WriteRawValue(request.Config?.GetRawText() ?? "{}", skipInputValidation: true);
            writer.WriteEndObject();
        }

        return body.WrittenMemory;
    }
}
