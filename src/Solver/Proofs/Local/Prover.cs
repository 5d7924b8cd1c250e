using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Problems;

namespace LpService.Solver.Proofs.Local;

/// <summary>Encloses the fixed point near a given point, by whichever test can, in the order of their cost.</summary>
/// <remarks>A proof is about the formula in all of space. The domain's box only suggests faces on which the fixed point may lie.</remarks>
internal sealed class Prover
{
    /// <summary>Up to here Krawczyk's test costs milliseconds, and comes first since it is the tighter.</summary>
    public const int LargestSmall = 200;

    /// <summary>
    /// Shares of the point's size: within the first a face is tried, and beyond the second only a unique fixed point counts.
    /// </summary>
    private const double NearFace = 1e-6, Nearby = 1e-2;

    /// <summary>The share of the point's size within which a fixed point must be alone to count as isolated.</summary>
    private const double Neighbourhood = 1e-12;

    /// <summary>Newton's step to a root of multiplicity m is 1/m of the way.</summary>
    private const double LargestMultiplicity = 16;

    private const int MostBoundaryPieces = 300;

    private readonly IntervalFormula _formula;
    private readonly IntervalArray _domain;
    private readonly NewtonPolish _polish;
    private readonly KrawczykTest _krawczyk;
    private readonly ContractionTest _contraction;

    public Prover(IntervalFormula formula, NewtonSystem system, IntervalArray domain)
    {
        _formula = formula;
        _domain = domain;
        _polish = new NewtonPolish(formula, system);
        _krawczyk = new KrawczykTest(formula);
        _contraction = new ContractionTest(formula, system);
    }

    /// <summary>Why the last attempt gave no proof, or none of uniqueness.</summary>
    public Obstacle? Obstacle { get; private set; }

    /// <summary>Null if no test succeeds.</summary>
    /// <param name="x">Where to begin.</param>
    /// <param name="widest">
    /// Above <see cref="KrawczykTest.LargestDimension"/>, x is polished only if its enclosure is wider than this.
    /// </param>
    /// <param name="isOnLine">Whether x seems to be on a line of fixed points, along which Newton's method would wander.</param>
    public Proof? Prove(double[] x, double widest = 0, bool isOnLine = false)
    {
        var isLarge = x.Length > KrawczykTest.LargestDimension;
        var start = _polish.At(x, isQuick: isLarge);
        var centre = isLarge ? start : _polish.From(start);
        var proof = isLarge ? ByContraction(start, widest) : ByEitherTest(centre);
        if (proof is not null)
        {
            Obstacle = null;
            return Tightened(proof);
        }

        Obstacle ??= new(ObstacleKind.TooLarge);
        var size = SizeOf(x);
        var hasWandered = Enumerable.Range(0, x.Length).Any(i => Math.Abs(centre.Point[i] - x[i]) > Nearby * size);
        centre = isOnLine || hasWandered ? start : centre;
        return isLarge ? AtExactPoint(start) : WithoutRegularity(centre, start, size);
    }

    /// <summary>The proof for one of the roundest points of a box, if it is exactly fixed. Otherwise null.</summary>
    public Proof? AtRoundPoint(IntervalArray box) => box.IsBounded
        ? AtExactPoint(_polish.At(box.ToArray(static side => side.Simplest())))
            ?? AtExactPoint(_polish.At(box.ToArray(static side => side.ShortestDecimal())))
        : null;

    private Proof? ByContraction(Centre start, double widest)
    {
        var proof = _contraction.TryEnclose(start);
        Obstacle = _contraction.Obstacle;
        var residual = Vectors.Largest(start.Residual.Lower, start.Residual.Upper);
        var isAboveRounding = residual > Rounding.Allowance(1, Vectors.Largest(start.Point));
        var isLoose = isAboveRounding && proof is not null && proof.Box.Any(side => side.Upper - side.Lower > widest);
        return isLoose ? _contraction.TryEnclose(_polish.From(start)) ?? proof : proof;
    }

    private Proof? ByEitherTest(Centre centre)
    {
        var proof = _formula.Dimension <= LargestSmall
            ? _krawczyk.TryEnclose(centre) ?? _contraction.TryEnclose(centre)
            : _contraction.TryEnclose(centre) ?? _krawczyk.TryEnclose(centre);
        Obstacle = _krawczyk.Obstacle;
        return proof;
    }

    // Each step gives another box that holds the same fixed point, and no other.
    private Proof Tightened(Proof proof)
    {
        if (CrossesEdge(proof.Box))
        {
            proof = Within(proof.Box.Intersect(_formula.Over(proof.Box).Image));
        }

        if (_formula.Dimension <= KrawczykTest.LargestDimension && CrossesEdge(proof.Box) && OnFace(proof.Box) is { } onFace)
        {
            proof = proof.Box.Contains(onFace.Box) || _krawczyk.IsInjectiveOn(proof.Box.Hull(onFace.Box)) ? onFace : proof;
        }

        var simplest = _formula.Dimension <= LargestSmall ? proof.Box.ToArray(static side => side.Simplest()) : null;
        return simplest is not null && simplest.All(IsShort) && _polish.At(simplest).IsExact
            ? Within(IntervalArray.Exact(simplest))
            : proof;

        Proof Within(IntervalArray box) => proof with { Box = box, Point = box.Middle() };

        bool CrossesEdge(IntervalArray box) => !_domain.Contains(box) && _domain.Meets(box);

        // An exact answer that is not written in the formula has few digits.
        bool IsShort(double coordinate) => _formula.Dimension <= DegreeTest.LargestDimension || (float)coordinate == coordinate;
    }

    // For a fixed point at which I − J is singular or has no bound, or beyond which f is undefined.
    private Proof? WithoutRegularity(Centre centre, Centre start, double size)
    {
        var reach = Boxes.Around(centre.Point, centre.Radii(i => LargestMultiplicity * centre.Error[i]));
        var error = Vectors.Largest(centre.Error);
        if (error > Nearby * size)
        {
            return AtExactPoint(start);
        }

        var proof = OnFace(Boxes.Around(centre.Point, _ => NearFace * size)) is { } onFace
            ? onFace with { IsUnique = IsIsolated(onFace.Box) }
            : AtExactPoint(start) ?? AtRoundPoint(reach);
        if (proof is not null || Obstacle?.Kind is not (ObstacleKind.Kink or ObstacleKind.Singular))
        {
            return proof;
        }

        var cube = Boxes.Around(centre.Point, _ => (LargestMultiplicity * error) + (Neighbourhood * size));
        return new DegreeTest(_formula).Holds(cube, MostBoundaryPieces) ? new Proof(cube, centre.Point, IsUnique: false) : null;
    }

    // Holds each coordinate that is near a side of the domain at that side, and encloses the rest.
    private Proof? OnFace(IntervalArray near)
    {
        var x = near.Middle();
        var isHeld = new bool[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            var side = Math.Abs(x[i] - _domain[i].Lower) <= Math.Abs(x[i] - _domain[i].Upper) ? _domain[i].Lower : _domain[i].Upper;
            isHeld[i] = near[i].Contains(side);
            x[i] = isHeld[i] ? side : x[i];
        }

        return isHeld.Contains(true) ? _krawczyk.TryEnclose(_polish.From(_polish.At(x), isHeld), isHeld) : null;
    }

    private Proof? AtExactPoint(Centre centre)
    {
        var point = IntervalArray.Exact(centre.Point);
        return centre.IsExact ? new Proof(point, centre.Point, IsIsolated(point)) : null;
    }

    private bool IsIsolated(IntervalArray enclosure)
    {
        var reach = Interval.Within(Neighbourhood * SizeOf(enclosure.Middle()));
        var around = IntervalArray.Of(enclosure.Length, i => Interval.Hull(enclosure[i], (enclosure[i] + reach).Intersect(_domain[i])));
        return enclosure.Length <= LargestSmall && _domain.Meets(enclosure) && _krawczyk.IsInjectiveOn(around);
    }

    // Near the origin, the size of the domain stands in for that of the point, up to 1.
    private double SizeOf(double[] x) => Math.Max(Vectors.Largest(x), Math.Min(1, Vectors.Largest(_domain.Lower, _domain.Upper)));
}
