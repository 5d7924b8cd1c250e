namespace LpService.Solver;

/// <summary>What chose a point.</summary>
public enum PointSource
{
    /// <summary>The first point of the accelerator.</summary>
    Start,

    /// <summary>A plain or damped step towards f(x).</summary>
    Iteration,

    /// <summary>A secant step from earlier evaluations.</summary>
    Anderson,

    /// <summary>A Newton or trust-region step.</summary>
    Newton,

    /// <summary>A finite-difference probe.</summary>
    Jacobian,

    /// <summary>A new start for the accelerator.</summary>
    Restart,

    /// <summary>The analytic centre of the declared search.</summary>
    CuttingPlane,

    /// <summary>The centre of the ellipsoid.</summary>
    Ellipsoid,

    /// <summary>Cuts made after the declared search was exhausted.</summary>
    Fallback,

    /// <summary>A retreat from a point where f is NaN or infinite.</summary>
    Retreat,

    /// <summary>The centre of a box, in the search for all fixed points.</summary>
    Subdivision,
}
