using System.Numerics.Tensors;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>
/// x ← f(x), between Newton steps. Where the iteration converges fast, or a Newton step could stand for only a few of its steps, it is
/// the cheaper method, and it cannot go to the wrong fixed point.
/// </summary>
internal sealed class PlainSteps(SearchSpace space, Sample current)
{
    /// <summary>At a better rate than this, a Krylov method saves too few products to pay for its own work.</summary>
    private const double FastRate = 0.6;

    /// <summary>No iteration that anyone runs multiplies its residual by this in one step.</summary>
    private const double WildRise = 300;

    /// <summary>
    /// A step overshoots if the residual rises and turns by more than 60°. So many in a row show that plain steps diverge.
    /// </summary>
    private const double SharpTurn = 0.5;

    private const int MostOvershoots = 3;

    private Sample? _beforeOvershoots;

    /// <summary>
    /// Whether they have overshot or blown up, so that only a damped iteration could converge. Those steps are taken back.
    /// </summary>
    public bool IsUnstable { get; private set; }

    /// <summary>Steps for as long as the residual falls fast.</summary>
    public IEnumerable<PointSource> WhileFast()
    {
        for (var isFast = true; isFast && current.Size > 0;)
        {
            space.Aim(current.Point, -1, current.Residual);
            yield return PointSource.Iteration;
            isFast = space.Latest.Size < FastRate * current.Size;
            if (!IsWild() && !Overshoots())
            {
                current.SwapWith(space.Latest);
            }
        }
    }

    /// <summary>Takes so many steps, unless they prove unstable.</summary>
    public IEnumerable<PointSource> Take(int steps)
    {
        for (int k = 0, overshoots = 0; k < steps && !IsUnstable && current.Size > 0; k++)
        {
            space.Aim(current.Point, -1, current.Residual);
            yield return PointSource.Iteration;
            var isWild = IsWild();
            overshoots = isWild || Overshoots() ? overshoots + 1 : 0;
            if (overshoots == 1)
            {
                (_beforeOvershoots ??= new Sample(space.Dimension)).CopyFrom(current);
            }

            IsUnstable = isWild || overshoots == MostOvershoots;
            current.SwapWith(IsUnstable ? _beforeOvershoots! : space.Latest);
        }
    }

    /// <summary>
    /// Takes so many steps whatever they do, short of leaving the finite numbers or going round in a circle. It is for a map that does not
    /// expand the max norm, whose Euclidean residual may well rise, and for the last digits, where rounding often leaves f an exact fixed
    /// point.
    /// </summary>
    public IEnumerable<PointSource> TakeUnchecked(int steps)
    {
        for (var k = 0; k < steps && current.Size > 0; k++)
        {
            space.Aim(current.Point, -1, current.Residual);
            yield return PointSource.Iteration;
            if (IsWild() || (space.Latest.IsRepeat && k > 0))
            {
                yield break;
            }

            current.SwapWith(space.Latest);
        }
    }

    private bool IsWild() => !(space.Latest.Size < WildRise * current.Size);

    private bool Overshoots() => space.Latest.Size >= current.Size
        && TensorPrimitives.Dot<double>(space.Latest.Residual, current.Residual) < SharpTurn * space.Latest.Size * current.Size;
}
