namespace LpService.Solver;

/// <summary>Two points with ‖f(x) − f(y)‖ &gt; factor·‖x − y‖ beyond rounding, in every norm that the promise allows.</summary>
/// <param name="X">One point.</param>
/// <param name="Y">The other.</param>
/// <param name="Fx">f(x).</param>
/// <param name="Fy">f(y).</param>
/// <param name="Ratio">‖f(x) − f(y)‖/‖x − y‖; the least over the norms allowed.</param>
public sealed record ContractionViolation(
    IReadOnlyList<double> X, IReadOnlyList<double> Y, IReadOnlyList<double> Fx, IReadOnlyList<double> Fy, double Ratio);

/// <summary>A point of the domain whose image is outside it, beyond rounding.</summary>
/// <param name="X">The point.</param>
/// <param name="Fx">f(x).</param>
public sealed record FeasibilityViolation(IReadOnlyList<double> X, IReadOnlyList<double> Fx);
