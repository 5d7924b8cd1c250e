using System.Numerics.Tensors;

namespace LpService.Solver.Acceleration;

/// <summary>How the first plain steps went.</summary>
internal enum Opening
{
    /// <summary>The residual has stopped growing fast, or never did.</summary>
    Tame,

    /// <summary>They overshot or blew up, so only a damped iteration could converge.</summary>
    Wild,

    /// <summary>The residual grew steadily beyond any likely answer, as it would under damping too.</summary>
    Divergent,
}

/// <summary>
/// x ← f(x), for as long as the residual keeps its direction and grows fast. While the iteration leaves a strongly repelling point,
/// these steps are longer than any that a model could be trusted with, and they are exactly the ones to be followed.
/// </summary>
internal sealed class PlainIteration(SearchSpace space, Sample first)
{
    /// <summary>A step that multiplies the residual by this is fast growth if it keeps its direction, and else an overshoot.</summary>
    private const double FastRise = 3;

    /// <summary>A rise that is itself multiplied by this from one step to the next is a blow-up.</summary>
    private const double Quickening = 3;

    /// <summary>No iteration that anyone runs multiplies its residual by this in one step.</summary>
    private const double WildRise = 300;

    public Opening Opening { get; private set; }

    /// <summary>Where to follow the flow from. Its image has been evaluated.</summary>
    public Sample End { get; private set; } = first;

    public IEnumerable<PointSource> Run()
    {
        var start = End;
        var horizon = FlowWatch.Horizon * Math.Max(1, start.Magnitude);
        var lastRise = WildRise / Quickening;
        while (End.Magnitude < horizon)
        {
            space.Aim(End.Point, -1, End.Residual);
            yield return PointSource.Iteration;
            var rise = space.Latest.Size / End.Size;
            var keepsDirection = TensorPrimitives.Dot<double>(space.Latest.Residual, End.Residual) > 0;
            if (rise < FastRise || (!keepsDirection && End != start && space.Latest.IsFinite))
            {
                yield break;
            }

            if (!keepsDirection || rise > Quickening * lastRise)
            {
                Opening = Opening.Wild;
                End = start;
                yield break;
            }

            End = space.Latest.Copy();
            lastRise = rise;
        }

        Opening = Opening.Divergent;
    }
}
