using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// Counts work in interval operations, of some 10 ns each, so that what is proved never depends on a clock. It also observes cancellation.
/// </summary>
internal sealed class Effort(double limit, CancellationToken cancellationToken)
{
    /// <summary>What a multiply-add of a vectorised product of doubles counts for.</summary>
    public const double PerMultiplyAdd = 0.02;

    public double Spent { get; private set; }

    public double Limit { get; set; } = limit;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>Call it before the work.</summary>
    /// <exception cref="EffortSpentException">The work would pass the limit.</exception>
    /// <exception cref="OperationCanceledException">The caller has cancelled.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spend(double work)
    {
        Spent += work;
        if (Spent > Limit || cancellationToken.IsCancellationRequested)
        {
            Stop();
        }
    }

    private void Stop()
    {
        cancellationToken.ThrowIfCancellationRequested();
        throw new EffortSpentException();
    }
}

/// <summary>A proof needs more work or memory than it is allowed.</summary>
internal sealed class EffortSpentException : Exception;
