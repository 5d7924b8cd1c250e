using System.Text.Json.Serialization;
using LpService.Api.Requests.Arrays;

namespace LpService.Api.Requests;

/// <summary>A closed convex set, which is bounded unless it is a box. A flat one is searched in its affine hull.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(BoxDomain), "box")]
[JsonDerivedType(typeof(BallDomain), "ball")]
[JsonDerivedType(typeof(SimplexDomain), "simplex")]
[JsonDerivedType(typeof(PolytopeDomain), "polytope")]
[JsonDerivedType(typeof(OracleDomain), "oracle")]
internal abstract record DomainRequest
{
    /// <summary>The dimension, stated or implied.</summary>
    public abstract int CountCoordinates();
}

/// <summary>The points with lower ≤ x ≤ upper. A side may be open.</summary>
internal sealed record BoxDomain : DomainRequest
{
    /// <summary>How many coordinates x has. By default the length of the bounds, or else of the start, or else 1.</summary>
    public int? Dimension { get; init; }

    /// <summary>The lower bound of every coordinate, or one for each, flat or in x's shape. Open if left out, null or "-inf".</summary>
    [Shapes(Shape.Number | Shape.Vector, StoredNumber.NegativeInfinity, EntriesMayBeOpen = true)]
    public Numeric? Lower { get; init; }

    /// <summary>The upper bound of every coordinate, or one for each, flat or in x's shape. Open if left out, null or "inf".</summary>
    [Shapes(Shape.Number | Shape.Vector, StoredNumber.Infinity, EntriesMayBeOpen = true)]
    public Numeric? Upper { get; init; }

    public override int CountCoordinates() => Dimension ?? Lower?.Vector?.Length ?? Upper?.Vector?.Length ?? 1;

    public double[] SpellOutLower() => Spread(Lower, double.NegativeInfinity);

    public double[] SpellOutUpper() => Spread(Upper, double.PositiveInfinity);

    /// <summary>The one spelling of this box: a bound that all coordinates share is a number.</summary>
    public BoxDomain Shortest() => new()
    {
        Dimension = CountCoordinates(),
        Lower = Shorten(Lower, double.NegativeInfinity),
        Upper = Shorten(Upper, double.PositiveInfinity),
    };

    private static Numeric Shorten(Numeric? bound, double open) => bound switch
    {
        null => new() { Number = open },
        { Vector: [var first, ..] vector } when !vector.AsSpan().ContainsAnyExcept(first) => new() { Number = first },
        _ => bound,
    };

    private double[] Spread(Numeric? bound, double open) =>
        bound?.Vector ?? [.. Enumerable.Repeat(bound?.Number ?? open, CountCoordinates())];
}

/// <summary>A Euclidean ball.</summary>
internal sealed record BallDomain : DomainRequest
{
    /// <summary>The centre, whose length is the dimension.</summary>
    public required IReadOnlyList<double> Center { get; init; }

    /// <summary>The radius.</summary>
    public required double Radius { get; init; }

    public override int CountCoordinates() => Center.Count;
}

/// <summary>The probability vectors: no coordinate is negative, and they add up to 1.</summary>
internal sealed record SimplexDomain : DomainRequest
{
    /// <summary>How many coordinates x has.</summary>
    public required int Dimension { get; init; }

    public override int CountCoordinates() => Dimension;
}

/// <summary>The points with a·x ≤ b, which must be a bounded set that is not empty.</summary>
internal sealed record PolytopeDomain : DomainRequest
{
    /// <summary>A row of coefficients for each inequality.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> A { get; init; }

    /// <summary>The right-hand side of each inequality.</summary>
    public required IReadOnlyList<double> B { get; init; }

    public override int CountCoordinates() => A[0].Count;
}

/// <summary>
/// A set known to a server of yours. It answers a POST of {"x": […]} with {"inside": true}, or with
/// {"inside": false, "normal": a} where a·z is less than a·x for every z in the set.
/// </summary>
internal sealed record OracleDomain : DomainRequest, IRemoteAddress
{
    /// <summary>The http or https address of the oracle. Redirects are not followed.</summary>
    public required string Url { get; init; }

    /// <summary>Sent with each question. The values are never shown or logged, and are erased when the job ends.</summary>
    public IReadOnlyDictionary<string, string>? Headers { get; init; }

    /// <summary>How long one answer may take. Default 60.</summary>
    public double? TimeoutSeconds { get; init; }

    /// <summary>How many coordinates x has.</summary>
    public required int Dimension { get; init; }

    /// <summary>The set lies within this distance of the origin.</summary>
    public required double Radius { get; init; }

    public override int CountCoordinates() => Dimension;
}
