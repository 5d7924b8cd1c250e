namespace LpService.Solver;

/// <summary>Which potentials a search by cuts looks among.</summary>
internal enum FamilyKind
{
    /// <summary>‖y − z‖ₚᵖ in the declared coordinates y.</summary>
    Known,

    /// <summary>The same with a free weight on each coordinate.</summary>
    FreeWeights,

    /// <summary>Every polynomial up to degree p.</summary>
    Monomials,
}

/// <summary>One search by cuts.</summary>
/// <param name="Family">Which potentials.</param>
/// <param name="Degree">p.</param>
/// <param name="Source">Which cutting plane, or that this is a fallback, which trusts only tangent cuts of its own.</param>
internal readonly record struct Stage(FamilyKind Family, int Degree, PointSource Source)
{
    /// <summary>If set, the search is a fresh one within this distance of the best point in each coordinate.</summary>
    public double? Radius { get; init; }

    /// <summary>
    /// Whether it looks for the fixed point in a box somewhat larger than the domain. Responses can then lie on the boundary, where
    /// otherwise they would only creep towards it. That needs f to keep the domain, so the first escape ends such a stage.
    /// </summary>
    public bool IsPadded { get; init; }

    public bool IsDeclared => Source != PointSource.Fallback;

    /// <summary>How many unknowns it has, as a double because C(d + p, p) can be astronomical.</summary>
    public double Coefficients(Norm norm, int dimension) => Family switch
    {
        FamilyKind.Known => norm.Width * (Degree - 1.0),
        FamilyKind.FreeWeights => dimension * (double)Degree,
        _ => Monomials.Count(dimension, Degree) - 1,
    };
}

/// <summary>The searches by cuts, in order: those that the promise calls for, and then fallbacks for when it is false.</summary>
internal static class SearchPlan
{
    /// <summary>A stage no larger than this is searched even once it is refuted: its potential may still decrease along f.</summary>
    private const int LargestCheapDegree = 8, MostCheapCoefficients = 200;

    /// <summary>The stage that must fit for the promise to be searched at all.</summary>
    public static Stage Smallest(Norm norm) => new(
        norm.Promise.UnknownMatrix ? FamilyKind.Monomials : norm.Promise.UnknownWeights ? FamilyKind.FreeWeights : FamilyKind.Known,
        norm.EvenExponent ?? 2,
        PointSource.CuttingPlane);

    /// <summary>Lazy: each stage is chosen knowing the violations that the earlier ones met.</summary>
    public static IEnumerable<Stage> Stages(SolveContext context) =>
        Declared(context).Concat(Fallbacks(context)).Where(stage => Fits(context, stage));

    private static bool Fits(SolveContext context, Stage stage) =>
        stage.Coefficients(context.Norm, context.Dimension) <= context.Options.MaxCoefficients;

    private static IEnumerable<Stage> Declared(SolveContext context)
    {
        var (norm, smallest) = (context.Norm, Smallest(context.Norm));
        var source = context.Options.Method == SolverMethod.Ellipsoid ? PointSource.Ellipsoid : PointSource.CuttingPlane;

        // With unknown weights p is only an upper bound. The monomials of a degree include those of every lower one.
        var (first, last) = (norm.Promise.UnknownWeights ? 2 : smallest.Degree, norm.EvenExponent ?? Norm.LargestExponent);
        for (var degree = first; degree <= last; degree += 2)
        {
            var stage = smallest with { Degree = degree, Source = source };
            foreach (var attempt in degree == first || IsWorthSearching(context, stage, last) ? Attempts(context, stage) : [])
            {
                yield return attempt;
            }
        }

        // A search that ends with neither an answer nor a certificate was stopped by rounding, so the other plane has a turn.
        if (norm.EvenExponent is not null && !norm.HasUnknownShape && !context.Violations.HasAny && !context.IsAtRounding(context.Evaluator.Best))
        {
            yield return smallest with { Source = source == PointSource.Ellipsoid ? PointSource.CuttingPlane : PointSource.Ellipsoid };
        }
    }

    private static bool IsWorthSearching(SolveContext context, Stage stage, int lastDegree)
    {
        if (stage.Degree <= LargestCheapDegree && stage.Coefficients(context.Norm, context.Dimension) <= MostCheapCoefficients)
        {
            return true;
        }

        // The costly degrees of the monomials go by doubling.
        var isSubsumed = stage.Family == FamilyKind.Monomials && !int.IsPow2(stage.Degree)
            && stage.Degree < lastDegree && Fits(context, stage with { Degree = stage.Degree + 2 });
        return !isSubsumed && Fits(context, stage) && !IsRefuted(context, stage.Degree);
    }

    private static bool IsRefuted(SolveContext context, int degree)
    {
        const int MostPairs = 2000;
        var history = context.Evaluator.History;
        var stretch = new Stretch(new Norm(context.Norm.Promise with { P = degree }, context.Dimension), context.Dimension);
        var first = Math.Max(history.Oldest, history.Count - MostPairs);
        return context.Violations.HasAny || Enumerable.Range(first + 1, Math.Max(0, history.Count - first - 1)).Any(k =>
            stretch.Refutes(history.Point(k - 1), history.Image(k - 1), history.Point(k), history.Image(k), context.Violations.SmallestMagnitude) is not null);
    }

    private static IEnumerable<Stage> Attempts(SolveContext context, Stage stage)
    {
        var canPad = stage.Family != FamilyKind.Monomials;
        if (canPad && context.Violations.Feasibility is null)
        {
            yield return stage with { IsPadded = true };
        }

        if (!canPad || context.Violations.Feasibility is not null)
        {
            yield return stage;
        }

        // Rounding tilts a cut by ε/‖r‖. Along a line of fixed points the region is a long needle, and tilted cuts can empty it once
        // ‖r‖² nears ε times its length. A fresh search close to the best point has a short needle.
        var (best, widest) = (context.Evaluator.Best, Vectors.Largest(context.Set.HalfWidths()));
        for (var (reach, before) = (30.0, best.Size); canPad && !context.Violations.HasAny && IsLostInRounding(context, widest); before = best.Size)
        {
            var radius = reach * Vectors.Largest(best.Residual);
            if (radius > widest)
            {
                yield break;
            }

            yield return stage with { Radius = radius };
            reach *= best.Size < before / 2 ? 1 : 1000;
        }
    }

    private static bool IsLostInRounding(SolveContext context, double length)
    {
        var best = context.Evaluator.Best;
        var rounding = Rounding.Allowance(context.Dimension, Math.Max(Vectors.Largest(best.Point), context.Violations.SmallestMagnitude));
        return !context.IsAtRounding(best) && Vectors.Largest(best.Residual) < 10 * Math.Sqrt(rounding) * Math.Sqrt(length);
    }

    private static IEnumerable<Stage> Fallbacks(SolveContext context)
    {
        var degree = context.Norm.EvenExponent ?? 2;
        (FamilyKind Family, int Degree)[] stages =
        [
            (FamilyKind.Known, degree),
            (FamilyKind.FreeWeights, Math.Min(degree, 4)),
            (FamilyKind.Monomials, 2),
            (FamilyKind.Known, 2),
            (FamilyKind.Known, Math.Min(2 * degree, Norm.LargestExponent)),
            (FamilyKind.Monomials, 4),
            (FamilyKind.FreeWeights, 8),
        ];

        // A family with many more unknowns than coordinates could not converge within the fallbacks' budget.
        return stages.Distinct()
            .Select(stage => new Stage(stage.Family, stage.Degree, PointSource.Fallback) { IsPadded = context.Violations.Feasibility is null })
            .Where(stage => stage.Degree == degree && stage.Family == FamilyKind.Known
                || stage.Coefficients(context.Norm, context.Dimension) <= (stage.Family == FamilyKind.Monomials ? 70 : 15 * (context.Dimension + 1)));
    }
}
