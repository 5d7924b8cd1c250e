using LpService.Solver.Acceleration;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>
/// The accelerator's methods as steps of a schedule. Each is built when it is first wanted, and those that use secants take turns with
/// one window.
/// </summary>
/// <param name="space">Where they aim.</param>
/// <param name="history">The latest evaluations, whoever made them.</param>
/// <param name="scale">The least size to assume for the points.</param>
/// <param name="cancellation">Long computations throw on it.</param>
internal sealed class Accelerators(SearchSpace space, EvaluationHistory history, double scale, CancellationToken cancellation)
{
    /// <summary>Evaluations that Anderson's method may make without progress once its secants could span the space.</summary>
    private const int AndersonPatience = 8;

    /// <summary>
    /// Policy iteration can need several Jacobians before the residual falls. Where cuts are sure to do the job, it gets one.
    /// </summary>
    private const int Jacobians = 4, JacobiansBesideCuts = 1;

    private Anderson? _anderson;
    private LevenbergMarquardt? _levenbergMarquardt;
    private NewtonKrylov? _newtonKrylov;

    private SecantWindow Window => field ??= new(space.Dimension, SecantWindow.CapacityFor(space.Dimension, space.Freedom));

    private int Patience => Waits.ToSpan(space.Freedom) + AndersonPatience;

    public PseudoTransient PseudoTransient(Sample start, bool isWild) => new(space, Window, start, isWild);

    public IEnumerable<PointSource> ProximalPoint(Sample start) => new ProximalPoint(space, Window).Run(start);

    public IEnumerable<PointSource> Bracketing(Sample start, double factor) => new Bracketing(space).Run(start, factor);

    /// <param name="start">Where to step from.</param>
    /// <param name="factor">The promised factor. Below 1 it says how far off the one fixed point can be.</param>
    public IEnumerable<PointSource> Anderson(Sample start, double factor = 1)
    {
        var reach = factor < 1 ? Vectors.Largest(start.Residual) / (1 - factor) : 0;
        return (_anderson ??= new(space, Window)).Run(start, [], Patience, Math.Max(scale, reach));
    }

    public IEnumerable<PointSource> AndersonWithHistory(Sample start, int? patience = null) =>
        (_anderson ??= new(space, Window)).Run(start, space.Recall(history, Window.Capacity), patience ?? Patience, scale);

    /// <summary>Where its dense Jacobian would cost too much, Anderson's method stands in: it too makes for any root.</summary>
    public IEnumerable<PointSource> LevenbergMarquardt(Sample start, bool mustDescend = false) =>
        space.Dimension <= Acceleration.LevenbergMarquardt.LargestDimension
            ? (_levenbergMarquardt ??= new(space, cancellation)).Run(start, mustDescend)
            : Anderson(start);

    public IEnumerable<PointSource> NewtonKrylov(Sample start, bool hasRival) =>
        (_newtonKrylov ??= new(space, cancellation)).Run(start, hasRival ? JacobiansBesideCuts : Jacobians, scale);
}
