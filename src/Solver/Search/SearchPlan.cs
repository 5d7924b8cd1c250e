using LpService.Solver.Certificates;
using LpService.Solver.Cuts;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Faults;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Search;

/// <summary>The searches by cuts, in order: those that the promise calls for, and then fallbacks for when it is false.</summary>
internal static class SearchPlan
{
    /// <summary>A stage no larger than this is searched even once it is refuted: its potential may still decrease along f.</summary>
    private const int LargestCheapDegree = 8, MostCheapCoefficients = 200;

    /// <summary>The stage that must fit for the guarantee to hold.</summary>
    public static Stage Smallest(Norm norm) => new(
        norm.Promise.UnknownMatrix ? FamilyKind.Monomials : norm.Promise.UnknownWeights ? FamilyKind.FreeWeights : FamilyKind.Known,
        norm.EvenExponent ?? 2,
        PointSource.CuttingPlane);

    /// <summary>That stage, at the highest degree up to its own that fits the limit. Null if none does.</summary>
    public static Stage? HighestThatFits(Norm norm, int dimension, int limit)
    {
        var stage = Smallest(norm);
        while (stage.Degree > 0 && stage.Coefficients(norm, dimension) > limit)
        {
            stage = stage with { Degree = stage.Degree - 2 };
        }

        return stage.Degree > 0 ? stage : null;
    }

    /// <summary>A sentence saying that the promise needs more coefficients than the limit allows, or null if it fits.</summary>
    public static string? Oversize(Norm norm, int dimension, int limit) => Oversize(Smallest(norm).Coefficients(norm, dimension), limit);

    public static string? Oversize(double coefficients, int limit) => coefficients <= limit
        ? null
        : $"The cutting plane would need {Wording.Number(coefficients)} coefficients, and the limit is {limit}.";

    /// <summary>Lazy: each stage is chosen knowing the violations that the earlier ones met.</summary>
    public static IEnumerable<Stage> Stages(SolveContext context) =>
        Declared(context).Concat(Fallbacks(context)).Where(stage => Fits(context, stage));

    private static bool Fits(SolveContext context, Stage stage) =>
        stage.Coefficients(context.Norm, context.Dimension) <= context.Options.MaxCoefficients;

    private static IEnumerable<Stage> Declared(SolveContext context)
    {
        var norm = context.Norm;
        var smallest = HighestThatFits(norm, context.Dimension, context.Options.MaxCoefficients) ?? Smallest(norm);
        var source = context.Options.Method == SolverMethod.Ellipsoid ? PointSource.Ellipsoid : PointSource.CuttingPlane;

        // With unknown weights p is only an upper bound. The monomials of a degree include those of every lower one.
        var first = norm.Promise.UnknownWeights ? 2 : smallest.Degree;
        var last = norm.EvenExponent is null ? Norm.LargestExponent : smallest.Degree;
        for (var degree = first; degree <= last; degree += 2)
        {
            var stage = smallest with { Degree = degree, Source = source };
            var isOwed = degree == first || degree == smallest.Degree;
            foreach (var attempt in isOwed || IsWorthSearching(context, stage, last) ? Attempts(context, stage) : [])
            {
                yield return attempt;
            }
        }

        // A search that ends with neither an answer nor a certificate was stopped by rounding, so the other plane has a turn.
        if (norm.EvenExponent is not null && !norm.HasUnknownShape && !context.Violations.HasAny
            && !context.IsAtRounding(context.Evaluator.Best))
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
            stretch.Refutes(history.Point(k - 1), history.Image(k - 1), history.Point(k), history.Image(k),
                context.SmallestMagnitude) is not null);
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
        var (best, widest) = (context.Evaluator.Best, Vectors.Largest(context.Box.Set.HalfWidths()));
        var reach = 30.0;
        while (canPad && !context.Violations.HasAny && IsLostInRounding(context, widest))
        {
            var (radius, before) = (reach * Vectors.Largest(best.Residual), best.Size);
            if (radius > widest)
            {
                yield break;
            }

            yield return stage with { Neighbourhood = ([.. best.Point], radius) };
            reach *= best.Size < before / 2 ? 1 : 1000;
        }
    }

    private static bool IsLostInRounding(SolveContext context, double length)
    {
        var best = context.Evaluator.Best;
        var floor = 10 * Math.Sqrt(context.RoundingAt(best.Point)) * Math.Sqrt(length);
        return !context.IsAtRounding(best) && Vectors.Largest(best.Residual) < floor;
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

        foreach (var (family, power) in stages.Distinct())
        {
            // A family with many more unknowns than coordinates could not converge within the fallbacks' budget.
            var stage = new Stage(family, power, PointSource.Fallback) { IsPadded = context.Violations.Feasibility is null };
            var most = family == FamilyKind.Monomials ? 70 : 15 * (context.Dimension + 1);
            if ((family, power) == stages[0] || stage.Coefficients(context.Norm, context.Dimension) <= most)
            {
                yield return stage;
            }
        }
    }
}
