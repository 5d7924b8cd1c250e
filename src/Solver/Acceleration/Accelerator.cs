using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Decides where each turn of the accelerator starts, and how long it waits. A turn tries secants first, since they cost one
/// evaluation a step, and pays for a Jacobian only when they stall.
/// </summary>
/// <param name="space">Where its methods aim.</param>
/// <param name="set">The domain.</param>
/// <param name="evaluations">The best and the latest evaluations, whoever made them.</param>
/// <param name="hasEvenNorm">Whether the declared norm is one that cuts are sure to solve.</param>
/// <param name="cancellation">Long computations throw on it.</param>
internal sealed class Accelerator(
    ScaledSpace space, ConvexSet set, Evaluator evaluations, bool hasEvenNorm, CancellationToken cancellation)
{
    private readonly Anderson _anderson = new(space);
    private readonly Sample _start = new(space.Dimension), _recalled = new(space.Dimension);
    private readonly Scatter _scatter = new();
    private Newton? _newton;
    private double _bestAfterTurn = double.PositiveInfinity;
    private int _turns, _newStarts;

    private Evaluation Best => evaluations.Best;

    /// <summary>The first turn, from the user's start or else the first point found where f is finite.</summary>
    public IEnumerable<PointSource> FirstTurn(IReadOnlyList<double>? start) => FindFinitePoint(start?.ToArray() ?? set.Centre)
        .Concat(Turn(mayRestart: false));

    /// <summary>A step or two from the latest cut, in case it lies on the same linear piece of f as the answer.</summary>
    public IEnumerable<PointSource> Glimpse()
    {
        _start.CopyFrom(space.Latest);
        return _start.IsFinite ? _anderson.Run(_start, [], patience: 2) : [];
    }

    /// <summary>
    /// Starts from the best point if the cuts have much improved it. Otherwise it starts from their latest point, which is the
    /// better guide where the residual is flat, or on two turns in three from a new start if that is allowed.
    /// </summary>
    public IEnumerable<PointSource> Turn(bool mayRestart)
    {
        var turn = _turns++;
        var isFromBest = Best.Size < _bestAfterTurn / 2 || (mayRestart && turn % 3 == 0);
        if (mayRestart && !isFromBest)
        {
            AimAtNewStart();
            yield return PointSource.Restart;
        }

        isFromBest |= !space.Latest.IsFinite;
        StartFrom(isFromBest);
        var bestBefore = Best.Size;
        foreach (var source in Secants(turn, mayRestart, isFromBest))
        {
            yield return source;
        }

        if (isFromBest || Best.Size < bestBefore)
        {
            StartFrom(best: true);
        }

        foreach (var source in NewtonSteps(turn, mayRestart, isFromBest))
        {
            yield return source;
        }

        _bestAfterTurn = Best.Size;
    }

    private IEnumerable<PointSource> Secants(int turn, bool mayRestart, bool isFromBest)
    {
        // A linear map may show no progress until the secants span the space.
        var patience = (Math.Min(space.Freedom, 200) + 8) * (mayRestart && isFromBest ? 1 + (turn / 2) : 1);
        return space.Dimension == 1 && turn % 2 == 0
            ? new Bracketing(space, set).Run(_start)
            : _anderson.Run(_start, turn > 0 && !mayRestart ? Recall() : [], patience);
    }

    private IEnumerable<PointSource> NewtonSteps(int turn, bool mayRestart, bool isFromBest)
    {
        var style = (turn % 4) switch
        {
            0 => NewtonStyle.Bold,
            1 when !mayRestart => NewtonStyle.Careful,
            2 when !mayRestart => NewtonStyle.Bold,
            _ => NewtonStyle.Upstream,
        };

        // Policy iteration can need many Jacobians before the residual falls. They are worth it unless cuts are sure to do the job.
        var jacobians = (!hasEvenNorm && style == NewtonStyle.Bold) || (mayRestart && isFromBest) ? 8 : 3;
        return (_newton ??= new Newton(space, cancellation)).Run(_start, style, patience: (jacobians * space.Freedom) + 20);
    }

    private void StartFrom(bool best)
    {
        if (best)
        {
            space.Read(Best.Point, Best.Image, _start);
        }
        else
        {
            _start.CopyFrom(space.Latest);
        }
    }

    // The latest evaluations, whoever made them. Each is valid until the next.
    private IEnumerable<Sample> Recall()
    {
        var history = evaluations.History;
        for (var k = Math.Max(history.Oldest, history.Count - _anderson.Memory); k < history.Count; k++)
        {
            space.Read(history.Point(k), history.Image(k), _recalled);
            if (_recalled.IsFinite && !_recalled.Point.AsSpan().SequenceEqual(_start.Point))
            {
                yield return _recalled;
            }
        }
    }

    private IEnumerable<PointSource> FindFinitePoint(double[] start)
    {
        // The usual causes of a NaN are a start on the boundary, and the logarithm or root of a coordinate with the wrong sign.
        (double[] From, double[] To, double Share)[] guesses =
            [(start, start, 0), (start, set.Centre, 0.01), (set.Centre, set.Upper, 0.5), (set.Centre, set.Lower, 0.5)];
        for (var k = 0; !Best.IsFinite; k++)
        {
            if (k < guesses.Length)
            {
                TensorPrimitives.Lerp<double>(guesses[k].From, guesses[k].To, guesses[k].Share, space.Target);
                set.Project(space.Target);
            }
            else
            {
                set.Sample(_scatter, space.Target);
            }

            yield return k == 0 ? PointSource.Start : PointSource.Retreat;
        }
    }

    // Iteration from the least or the greatest point solves a continuous map that preserves order, so those two corners come early.
    private void AimAtNewStart()
    {
        if (++_newStarts is 1 or 3)
        {
            (_newStarts == 1 ? set.Lower : set.Upper).CopyTo(space.Target, 0);
            set.Project(space.Target);
        }
        else
        {
            set.Sample(_scatter, space.Target);
        }
    }
}
