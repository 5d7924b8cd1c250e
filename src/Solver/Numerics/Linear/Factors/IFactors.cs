namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>Triangular factors of shift·I + I − J, or of a matrix near it. Costs are in multiply-adds of a dense product.</summary>
internal interface IFactors
{
    /// <summary>What it costs to compute them again for new values.</summary>
    double FactorCost { get; }

    double SolveCost { get; }

    /// <summary>If so, an odd number of J's real eigenvalues exceed 1 + shift.</summary>
    bool HasNegativeDeterminant { get; }

    /// <summary>Overwrites a right-hand side with the solution.</summary>
    void Solve(Span<double> vector);
}
