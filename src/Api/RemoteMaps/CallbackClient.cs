using System.Text.Json;
using LpService.Solver;

namespace LpService.Api.RemoteMaps;

/// <summary>A map that posts {"x": […]} and is answered {"fx": […]} or a bare array.</summary>
internal sealed class CallbackClient(RemoteServer server, int dimension) : IMap
{
    public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken) =>
        server.Call(server.Url, Messages.Question(x), x, ReadImage, cancellationToken).CopyTo(image);

    public string ExplainNonFinite(ReadOnlySpan<double> x) => server.DescribeNonFinite();

    private double[] ReadImage(JsonElement reply) => Messages.ReadVector(
        reply.ValueKind == JsonValueKind.Object
            ? reply.Find("fx") ?? throw new BadReplyException("""Expected {"fx": […]} or a bare array.""")
            : reply,
        "fx",
        dimension);
}
