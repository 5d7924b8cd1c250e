using LpService.Api.Requests;
using LpService.Api.Settings;

namespace LpService.Api.Admission.Binding;

/// <summary>A point in a request. It has no coordinates if it could not be read.</summary>
internal sealed record GivenPoint(string Path, double[]? Coordinates)
{
    public static GivenPoint? Read(Field? field) => field is null ? null : new(field.Path, field.Vector());
}

/// <summary>Reads a domain, and refuses one with too many coordinates before anything of that size is made.</summary>
internal sealed class DomainBinder(RemoteBinder remote, RequestLimits limits)
{
    /// <summary>The domain, or null if a field that it needs cannot be read.</summary>
    /// <param name="field">The domain's field. With none, the domain is all of space.</param>
    /// <param name="point">The start, which gives the dimension where nothing else does.</param>
    /// <param name="faults">The request's faults.</param>
    public DomainRequest? Read(Field? field, GivenPoint? point, FaultList faults)
    {
        if (field is not null)
        {
            return Read(field, point);
        }

        if (point is null)
        {
            faults.Add("domain", """Required unless there is a start. Give "start": [1, 1], or a domain such as """
                + """{"type": "box", "lower": 0, "upper": 1}.""");
        }

        return point?.Coordinates is { Length: var count } && Fits(count, point.Path, faults) ? new BoxDomain { Dimension = count } : null;
    }

    private DomainRequest? Read(Field field, GivenPoint? point)
    {
        if (field.Object() is not { } fields || fields.Type("box", "ball", "simplex", "polytope", "oracle") is not { } type)
        {
            return null;
        }

        var (domain, sizedBy) = type switch
        {
            "box" => ReadBox(fields, point, field.Faults),
            "ball" => (ReadBall(fields), "center"),
            "simplex" => (ReadDimension(fields) is { } dimension ? new SimplexDomain { Dimension = dimension } : null, "dimension"),
            "polytope" => (ReadPolytope(fields), "a"),
            _ => ((DomainRequest?)ReadOracle(fields), "dimension"),
        };
        fields.RefuseTheRest();
        return domain is not null && Fits(domain.CountCoordinates(), $"domain.{sizedBy}", field.Faults) ? domain : null;
    }

    private (DomainRequest?, string) ReadBox(Fields fields, GivenPoint? point, FaultList faults)
    {
        var faultsBefore = faults.Count;
        var dimension = ReadDimension(fields.Optional("dimension"));
        var lower = ReadSide(fields.Optional("lower"), double.NegativeInfinity);
        var upper = ReadSide(fields.Optional("upper"), double.PositiveInfinity);
        if (faults.Count > faultsBefore)
        {
            return (null, "");
        }

        var box = new BoxDomain { Dimension = dimension, Lower = lower, Upper = upper };
        var sizedBy = (dimension, lower?.Vector) switch
        {
            (not null, _) => "dimension",
            (_, not null) => "lower",
            _ => "upper",
        };
        if (dimension is null && lower?.Vector is null && upper?.Vector is null && point is not null)
        {
            return (SizeByPoint(box, point, faults), sizedBy);
        }

        return (Agrees(lower, "lower") & Agrees(upper, "upper") ? box : null, sizedBy);

        bool Agrees(Numeric? bound, string name)
        {
            var count = box.CountCoordinates();
            if (bound?.Vector is { Length: var length } && length != count)
            {
                faults.Add($"domain.{name}", $"Has {length} numbers, but domain.{sizedBy} makes the dimension {count}.");
                return false;
            }

            return true;
        }
    }

    // A side that is open throughout has one spelling, which is none.
    private static Numeric? ReadSide(Field? field, double open) => field?.Bound(open) is { } bound && bound.Number != open ? bound : null;

    // The default of 1 stays unwritten, so that a request keeps the text by which its Idempotency-Key knows it.
    private BoxDomain? SizeByPoint(BoxDomain box, GivenPoint point, FaultList faults) => point.Coordinates?.Length switch
    {
        1 => box,
        { } count when Fits(count, point.Path, faults) => box with { Dimension = count },
        _ => null,
    };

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
