using LpService.Api.Requests;
using LpService.Api.Settings;

namespace LpService.Api.Admission.Binding;

/// <summary>Reads a domain, and refuses one with too many coordinates before anything of that size is made.</summary>
internal sealed class DomainBinder(RemoteBinder remote, ShapeOfX shape, RequestLimits limits)
{
    /// <summary>The domain, or null if a field that it needs cannot be read.</summary>
    /// <param name="field">The domain's field. With none, the domain is all of space.</param>
    /// <param name="size">That of the start or the like, which gives the dimension where nothing else does.</param>
    /// <param name="faults">The request's faults.</param>
    public DomainRequest? Read(Field? field, GivenSize? size, FaultList faults)
    {
        if (field is not null)
        {
            return Read(field, size);
        }

        if (size is null)
        {
            faults.Add("domain", """Required unless there is a start. Give "start": [1, 1], or a domain such as """
                + """{"type": "box", "lower": 0, "upper": 1}.""");
        }

        return size?.Count is { } count && Fits(count, size.Path, faults) ? new BoxDomain { Dimension = (int)count } : null;
    }

    private DomainRequest? Read(Field field, GivenSize? size)
    {
        if (field.Object() is not { } fields || fields.Type("box", "ball", "simplex", "polytope", "oracle") is not { } type)
        {
            return null;
        }

        var (domain, sizedBy) = type switch
        {
            "box" => ReadBox(fields, size, field.Faults),
            "ball" => (ReadBall(fields), "center"),
            "simplex" => (ReadDimension(fields) is { } dimension ? new SimplexDomain { Dimension = dimension } : null, "dimension"),
            "polytope" => (ReadPolytope(fields), "a"),
            _ => ((DomainRequest?)ReadOracle(fields), "dimension"),
        };
        fields.RefuseTheRest();
        return domain is not null && Fits(domain.CountCoordinates(), $"domain.{sizedBy}", field.Faults) ? domain : null;
    }

    private (DomainRequest?, string) ReadBox(Fields fields, GivenSize? size, FaultList faults)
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
        if (dimension is null && lower?.Vector is null && upper?.Vector is null && size is not null)
        {
            return (SizeBy(box, size, faults), sizedBy);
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
    private Numeric? ReadSide(Field? field, double open)
    {
        if (field is null || NestedArray.ReadBound(field, open) is not { } side)
        {
            return null;
        }

        shape.Note(field.Path, side.Shape);
        return side switch
        {
            { Shape: [], Entries: [var number] } => number == open ? null : new() { Number = number },
            _ => new() { Vector = side.Entries },
        };
    }

    // The default of 1 stays unwritten, so that a request keeps the text by which its Idempotency-Key knows it.
    private BoxDomain? SizeBy(BoxDomain box, GivenSize size, FaultList faults) => size.Count switch
    {
        1 => box,
        { } count when Fits(count, size.Path, faults) => box with { Dimension = (int)count },
        _ => null,
    };

    private BallDomain? ReadBall(Fields fields)
    {
        var field = fields.Required("center", "an array with a number for each coordinate");
        var center = field is null ? null : NestedArray.ReadPoint(field);
        shape.Note("domain.center", center?.Shape ?? []);
        var radius = fields.Required("radius", "a number")?.Number();
        return center is null || radius is null ? null : new() { Center = center.Entries, Radius = radius.Value };
    }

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
