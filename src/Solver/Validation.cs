using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Faults;
using LpService.Solver.Problems.Norms;
using LpService.Solver.Search;

namespace LpService.Solver;

/// <summary>Finds everything wrong with a problem and its options, without calling the map or an oracle.</summary>
internal static class Validation
{
    public static List<Fault> Faults(Problem problem, SolverOptions options)
    {
        List<Fault> faults = [.. NormValidation.Faults(problem.Norm, problem.Domain.Dimension)];
        var hasSoundNorm = faults.Count == 0;
        faults.AddRange(LimitFaults(options));
        faults.AddRange(DistanceFaults(problem, options));
        if (options.Start is { } start)
        {
            faults.AddRange(PointFaults("start", start, problem.Domain));
        }

        if (problem.Operators is { } operators)
        {
            faults.AddRange(OperatorFaults(operators, problem.Domain, options));
        }
        else if (hasSoundNorm && options.Method != SolverMethod.Auto && Oversize(problem, options) is { } oversize)
        {
            faults.Add(new("method", $"{oversize} Use the method auto, a smaller p, or a norm with fewer unknowns."));
        }

        return faults;
    }

    /// <summary>Membership of an oracle's set is left to the caller, since it takes a call.</summary>
    public static IEnumerable<Fault> PointFaults(string field, IReadOnlyList<double> point, Domain domain)
    {
        if (point.Count != domain.Dimension)
        {
            yield return new(field, $"It has {point.Count} coordinate(s), but the domain has {domain.Dimension}.");
        }
        else if (!point.All(double.IsFinite))
        {
            yield return new(field, "Every coordinate must be a finite number.");
        }
        else if (!domain.IsOracle && Outside(field, point, domain.Open(CancellationToken.None)) is { } outside)
        {
            yield return outside;
        }
    }

    /// <summary>A box is exact. Other sets allow for rounding, so a point that passes must still be projected.</summary>
    public static Fault? Outside(string field, IReadOnlyList<double> point, ConvexSet set) =>
        (set.IsBox ? !set.Contains([.. point]) : set.Escapes([.. point], [.. point]))
            ? new(field, $"{Wording.Point(point)} is outside the domain, where f is never evaluated.")
            : null;

    private static string? Oversize(Problem problem, SolverOptions options) =>
        SearchPlan.Oversize(new Norm(problem.Norm, problem.Domain.Dimension), problem.Domain.Dimension, options.MaxCoefficients);

    private static IEnumerable<Fault> LimitFaults(SolverOptions options)
    {
        (bool Holds, string Field, string Message)[] rules =
        [
            (Scalars.IsPositive(options.Tolerance), "tolerance", "It must be a finite number above 0, such as 1e-10."),
            (options.RelativeTolerance is null or (>= 0 and < 1), "relativeTolerance", "It must be at least 0 and below 1, such as 1e-12."),
            (options.MaxEvaluations > 0, "maxEvaluations", "It must be at least 1."),
            (options.TimeLimit > TimeSpan.Zero, "timeLimitSeconds", "It must be above 0."),
            (options.MaxCoefficients >= 0, "maxCoefficients", "It must not be negative."),
            (Enum.IsDefined(options.Method), "method", "It must be auto, cuttingPlane or ellipsoid."),
            (Enum.IsDefined(options.Prefer), "prefer", "It must be iteration or nearest."),
            (Enum.IsDefined(options.OnViolation), "onViolation", "It must be continue or stop."),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => new Fault(rule.Field, rule.Message));
    }

    private static IEnumerable<Fault> DistanceFaults(Problem problem, SolverOptions options)
    {
        var message = options.DistanceTolerance switch
        {
            null => null,
            { } tolerance when !Scalars.IsPositive(tolerance) => "It must be a finite number above 0, such as 1e-8.",
            _ when problem.Operators is not null => "It applies to a fixed point, not to an expected one. Use tolerance.",
            _ when problem.Map is Expression => null,
            _ when problem.Norm is not { P: not null, UnknownWeights: false, UnknownMatrix: false, Factor: < 1 } =>
                "Only a formula or a contraction bounds the distance to its fixed point. "
                + "Give the map as an expression, or give norm.p and a norm.factor below 1, with nothing unknown.",
            _ => null,
        };
        return message is null ? [] : [new("distanceTolerance", message)];
    }

    private static IEnumerable<Fault> OperatorFaults(OperatorSet operators, Domain domain, SolverOptions options)
    {
        if (!domain.IsBounded)
        {
            yield return new("domain", "An expected fixed point needs a bounded domain. Give every coordinate a lower and an upper bound.");
        }

        if (options.RelativeTolerance is not null)
        {
            yield return new("relativeTolerance", "It applies to a fixed point, not to an expected one. Use tolerance.");
        }

        if (!Scalars.IsPositive(operators.Bound))
        {
            yield return new("operators.bound", "It must be a finite number above 0.");
        }

        if (operators.Decrease is { } decrease && decrease is not (> 0 and <= 1))
        {
            yield return new("operators.decrease", "It must be above 0 and at most 1.");
        }

        if (operators.IsSeparable && (domain.IsOracle || !domain.Open(CancellationToken.None).IsBox))
        {
            yield return new("operators.type", "Separable operators need a box. On other domains use polynomial or features.");
        }

        var field = operators.FeatureMap is null ? "operators.degree" : "operators.features";
        var features = operators.FeatureMap is null ? Monomials.Count(domain.Dimension, operators.Degree) : operators.FeatureCount;
        if (operators.Degree < 0 || features < 1)
        {
            yield return new(field, operators.Degree < 0 ? "It must not be negative." : "There must be at least one feature.");
        }
        else if (SearchPlan.Oversize(features * domain.Dimension, options.MaxCoefficients) is { } oversize)
        {
            yield return new(
                field, $"{oversize} Each of the {domain.Dimension} coordinates needs one for every feature: use fewer features.");
        }
    }
}
