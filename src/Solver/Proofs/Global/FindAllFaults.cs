namespace LpService.Solver.Proofs.Global;

/// <summary>What a search for all fixed points needs, beyond what any solve does.</summary>
internal static class FindAllFaults
{
    /// <summary>Each box costs d³, and only an almost linear map needs few boxes at this size.</summary>
    public const int LargestDimension = 500;

    public static IEnumerable<Fault> Of(Problem problem, SolverOptions options)
    {
        if (problem.Map is not Expression)
        {
            yield return new("map", "All fixed points can be found only from a formula. Give the map as an expression.");
        }

        var domain = problem.Domain;
        if (domain.IsOracle || !domain.IsBounded || !domain.Open(CancellationToken.None).IsBox)
        {
            yield return new("domain", "All fixed points need a bounded box. Give every coordinate a lower and an upper bound.");
        }
        else if (domain.Dimension > LargestDimension)
        {
            yield return new("domain", $"All fixed points can be sought in at most {LargestDimension} variables, not {domain.Dimension}.");
        }

        if (problem.Operators is not null)
        {
            yield return new("operators", "They apply to an expected fixed point, not to all fixed points.");
        }

        if (options.DistanceTolerance is not null)
        {
            yield return new(
                "distanceTolerance", "It applies to one fixed point. Each of all of them is enclosed as tightly as it can be.");
        }
    }
}
