using LpService.Api.Requests;
using LpService.Api.Settings;

namespace LpService.Api.Admission.Binding;

/// <summary>Reads a domain, and refuses one with too many coordinates before anything of that size is made.</summary>
internal sealed class DomainBinder(RemoteBinder remote, RequestLimits limits)
{
    /// <summary>The domain, or null if a field that it needs cannot be read.</summary>
    public DomainRequest? Read(Field? field)
    {
        if (field?.Object() is not { } fields || fields.Type("box", "ball", "simplex", "polytope", "oracle") is not { } type)
        {
            return null;
        }

        var (domain, sizedBy) = type switch
        {
            "box" => ReadBox(fields, field.Faults),
            "ball" => (ReadBall(fields), "center"),
            "simplex" => (ReadDimension(fields) is { } dimension ? new SimplexDomain { Dimension = dimension } : null, "dimension"),
            "polytope" => (ReadPolytope(fields), "a"),
            _ => ((DomainRequest?)ReadOracle(fields), "dimension"),
        };
        fields.RefuseTheRest();
        return domain is not null && Fits(domain.CountCoordinates(), $"domain.{sizedBy}", field.Faults) ? domain : null;
    }

    private (DomainRequest?, string) ReadBox(Fields fields, FaultList faults)
    {
        const string Advice = "a number, or an array with one for each coordinate";
        var stated = fields.Optional("dimension");
        var dimension = ReadDimension(stated);
        var lower = fields.Required("lower", Advice)?.Numeric(Shape.Number | Shape.Vector);
        var upper = fields.Required("upper", Advice)?.Numeric(Shape.Number | Shape.Vector);
        if (lower is null || upper is null || (stated is not null && dimension is null))
        {
            return (null, "");
        }

        var box = new BoxDomain { Dimension = dimension, Lower = lower, Upper = upper };
        var sizedBy = dimension is not null ? "dimension" : lower.Vector is not null ? "lower" : "upper";
        return (Agrees(lower, "lower") & Agrees(upper, "upper") ? box : null, sizedBy);

        bool Agrees(Numeric bound, string name)
        {
            var count = box.CountCoordinates();
            if (bound.Vector is { Length: var length } && length != count)
            {
                faults.Add($"domain.{name}", $"Has {length} numbers, but domain.{sizedBy} makes the dimension {count}.");
                return false;
            }

            return true;
        }
    }

    private static BallDomain? ReadBall(Fields fields) =>
        (fields.Required("center", "an array with a number for each coordinate")?.Vector(), fields.Required("radius", "a number")?.Number())
            is ({ } center, { } radius) ? new() { Center = center, Radius = radius } : null;

    private static PolytopeDomain? ReadPolytope(Fields fields) =>
        (fields.Required("a", "the matrix in a·x ≤ b")?.Matrix(), fields.Required("b", "the right-hand sides in a·x ≤ b")?.Vector())
            is ({ } a, { } b) ? new() { A = a, B = b } : null;

    private OracleDomain? ReadOracle(Fields fields)
    {
        var (url, headers, timeout) = remote.ReadAddress(fields);
        return (ReadDimension(fields), fields.Required("radius", "a distance from the origin within which the set lies")?.Number())
            is ({ } dimension, { } radius)
            ? new() { Url = url, Headers = headers, TimeoutSeconds = timeout, Dimension = dimension, Radius = radius }
            : null;
    }

    private int? ReadDimension(Fields fields) => ReadDimension(fields.Required("dimension", "how many coordinates x has"));

    private int? ReadDimension(Field? field) =>
        field is not null && field.Number() is { } count && Fits(count, field.Path, field.Faults) ? field.Integer() : null;

    private bool Fits(double dimension, string path, FaultList faults)
    {
        var fits = dimension >= 1 && dimension <= limits.Dimension;
        if (!fits)
        {
            faults.Add(path, dimension < 1
                ? "The dimension must be at least 1."
                : $"The dimension is over the limit of {limits.Dimension} ({RequestLimits.Setting(nameof(limits.Dimension))}).");
        }

        return fits;
    }
}
