using System.Runtime.CompilerServices;
using LpService.Solver.Numerics;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>The scratch of one of the two threads that run a tape.</summary>
internal sealed class Worker
{
    /// <summary>One block for each fused node that can be in progress at once.</summary>
    public double[] Scratch { get; set; } = [];

    public CancellationToken CancellationToken { get; set; }

    /// <summary>Half of a step may not throw, so it stops early when this is set, and the tape throws.</summary>
    public bool IsCancelled => CancellationToken.IsCancellationRequested;

    /// <summary>The worker of the second half.</summary>
    public Worker? Partner { get; init; }
}

/// <summary>
/// Computes any short run of a node's entries on demand. A tree of these is a fused pass, whose blocks stay in the cache.
/// </summary>
internal abstract class BlockSource
{
    /// <summary>The most entries asked for at once: 4 KB, so that the blocks of a pass fit the first-level cache together.</summary>
    public const int BlockLength = 512;

    public abstract void Write(int start, Span<double> block, Worker worker);
}

/// <summary>An input that is read by blocks: a stored array, or a fused source and the place in the scratch for its block.</summary>
internal readonly struct Operand(double[]? stored, BlockSource? fused = null, int scratchOffset = 0)
{
    /// <summary>A run of entries, valid until the next read. An input of one number gives just that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Read(int start, int count, Worker worker)
    {
        if (stored is null)
        {
            return Compute(start, count, worker);
        }

        return stored.Length == 1 ? stored : new ReadOnlySpan<double>(stored, start, count);
    }

    private Span<double> Compute(int start, int count, Worker worker)
    {
        var block = worker.Scratch.AsSpan(scratchOffset, count);
        fused!.Write(start, block, worker);
        return block;
    }
}

/// <summary>Fills one array of a tape.</summary>
internal abstract class Step
{
    public abstract void Run(Worker worker);
}

/// <summary>A step over many items, which is cut in half if it is costly. The cut depends on sizes alone, so results do too.</summary>
internal abstract class SplitStep(int items, double cost) : Step, IHalves
{
    // About 30 µs, which is several times what handing over a half costs.
    private const double LeastCostToSplit = 100_000;

    private Worker? _worker;

    protected bool IsSplit { get; } = items > 1 && cost >= LeastCostToSplit;

    public override void Run(Worker worker)
    {
        if (IsSplit)
        {
            _worker = worker;
            SecondCore.Share(this, isLarge: true);
        }
        else
        {
            Run(0, items, worker);
        }
    }

    void IHalves.Run(int half)
    {
        if (half == 0)
        {
            Run(0, items / 2, _worker!);
        }
        else
        {
            Run(items / 2, items, _worker!.Partner!);
        }
    }

    /// <summary>Only the first half starts from 0.</summary>
    protected abstract void Run(int from, int to, Worker worker);
}

/// <summary>Stores a source, block by block.</summary>
internal sealed class Pass(BlockSource source, double[] output, double cost) : SplitStep(output.Length, cost)
{
    protected override void Run(int from, int to, Worker worker)
    {
        for (var start = from; start < to && !worker.IsCancelled; start += BlockSource.BlockLength)
        {
            source.Write(start, output.AsSpan(start, Math.Min(BlockSource.BlockLength, to - start)), worker);
        }
    }
}

/// <summary>Stores a source of a few entries at once.</summary>
internal sealed class ShortPass(BlockSource source, double[] output) : Step
{
    public override void Run(Worker worker) => source.Write(0, output, worker);
}
