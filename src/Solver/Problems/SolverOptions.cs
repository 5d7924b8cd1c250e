using LpService.Solver.Numerics;

namespace LpService.Solver;

/// <summary>How points are chosen.</summary>
public enum SolverMethod
{
    /// <summary>An accelerator interleaved with cuts.</summary>
    Auto,

    /// <summary>Cuts alone, at the analytic centre.</summary>
    CuttingPlane,

    /// <summary>Cuts alone, by the ellipsoid method: slow, but with a proved iteration bound.</summary>
    Ellipsoid,
}

/// <summary>What to do once the promise is shown to be false.</summary>
public enum ViolationPolicy
{
    /// <summary>Keep the certificate and go on looking for a fixed point.</summary>
    Continue,

    /// <summary>End at the first violation.</summary>
    Stop,
}

/// <summary>Which fixed point is wanted, where there are several.</summary>
public enum Preference
{
    /// <summary>The one that plain or damped iteration from the start would reach, or any if it reaches none.</summary>
    Iteration,

    /// <summary>One near the start, stable or not, as Newton's method finds.</summary>
    Nearest,
}

/// <summary>How to solve a problem, and when to stop.</summary>
public sealed record SolverOptions
{
    /// <summary>Stop at ‖x − f(x)‖ ≤ this, in the declared norm; Euclidean where that is unknown.</summary>
    public double Tolerance { get; init; } = 1e-10;

    /// <summary>Also stop once every coordinate has |xᵢ − f(x)ᵢ| ≤ <see cref="Tolerance"/> + this·|xᵢ|.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>
    /// Stop instead at <see cref="SolverResult.DistanceBound"/> ≤ this. Unless the map is an expression, it needs a fully known norm and
    /// a factor below 1.
    /// </summary>
    public double? DistanceTolerance { get; init; }

    /// <summary>How points are chosen.</summary>
    public SolverMethod Method { get; init; }

    /// <summary>Which fixed point <see cref="SolverMethod.Auto"/> looks for.</summary>
    public Preference Prefer { get; init; }

    /// <summary>What to do once the promise is shown to be false.</summary>
    public ViolationPolicy OnViolation { get; init; }

    /// <summary>Where the search begins, in the domain. By default a little off its centre.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>The most calls of f.</summary>
    public int MaxEvaluations { get; init; } = 100_000;

    /// <summary>The longest the search may take.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The most unknowns in a cutting plane. Memory grows as the square of this.</summary>
    public int MaxCoefficients { get; init; } = 2000;

    /// <summary>Told of every call of f, on the solver's thread.</summary>
    public ISolverObserver? Observer { get; init; }

    /// <summary>The clock behind <see cref="TimeLimit"/>.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Lets tests force the second core on or off.</summary>
    internal CoreUse CoreUse { get; init; }

    /// <summary>How near to the exact fixed point a caller with these tolerances expects a point of this norm to be.</summary>
    internal double WantedDistance(double size) => DistanceTolerance ?? Tolerance + ((RelativeTolerance ?? 0) * size);
}
