using System.Text.Json;
using LpService.Solver;

namespace LpService.Api.RemoteMaps;

/// <summary>A separation oracle that posts {"x": […]} and is answered {"inside": true} or {"inside": false, "normal": […]}.</summary>
internal sealed class OracleClient(RemoteServer server, int dimension) : ISeparationOracle
{
    public bool Contains(ReadOnlySpan<double> x, Span<double> normal, CancellationToken cancellationToken)
    {
        var outward = server.Call(server.Url, Messages.Question(x), x, ReadNormal, cancellationToken);
        outward?.CopyTo(normal);
        return outward is null;
    }

    private double[]? ReadNormal(JsonElement reply)
    {
        switch (reply.Find("inside")?.ValueKind)
        {
            case JsonValueKind.True:
                return null;
            case JsonValueKind.False when reply.Find("normal") is { } given:
                var normal = Messages.ReadVector(given, "normal", dimension);
                return normal.All(double.IsFinite) && normal.Any(value => value != 0)
                    ? normal
                    : throw new BadReplyException("Its normal must be finite and not zero.");
            default:
                throw new BadReplyException("""Expected {"inside": true} or {"inside": false, "normal": […]}.""");
        }
    }
}
