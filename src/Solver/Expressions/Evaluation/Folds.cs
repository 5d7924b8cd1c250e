using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Dense;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>A sum, maximum or minimum along an axis. It reads its input by blocks, so that need never be stored.</summary>
internal abstract class FoldSource : BlockSource
{
    /// <summary>Folds a run of the input by halves, so that the error of a sum grows only with the logarithm of its length.</summary>
    public double FoldRun(int start, int count, Worker worker)
    {
        if (count <= BlockLength || worker.IsCancelled)
        {
            return FoldBlock(start, Math.Min(count, BlockLength), worker);
        }

        return Combine(FoldRun(start, count / 2, worker), FoldRun(start + (count / 2), count - (count / 2), worker));
    }

    public abstract double Combine(double a, double b);

    protected abstract double FoldBlock(int start, int count, Worker worker);
}

/// <inheritdoc/>
internal sealed class FoldSource<T>(Operand input, Axis axis) : FoldSource
    where T : struct, IVectorFunction
{
    // Rows up to this wide are read many at a time, even if only part of each is wanted.
    private const int WidestReadWhole = 32;

    private const int ShortestVectorised = 16;

    public override void Write(int start, Span<double> block, Worker worker)
    {
        if (axis.Inner > 1)
        {
            FoldColumns(start, block, worker);
        }
        else if (axis.Length <= BlockLength)
        {
            FoldShortRows(start, block, worker);
        }
        else
        {
            for (var i = 0; i < block.Length; i++)
            {
                block[i] = FoldRun((start + i) * axis.Length, axis.Length, worker);
            }
        }
    }

    public override double Combine(double a, double b) => T.Of(a, b);

    protected override double FoldBlock(int start, int count, Worker worker) => Fold(input.Read(start, count, worker));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fold(ReadOnlySpan<double> values) =>
        values.Length < ShortestVectorised ? Fold(values[0], values[1..]) : FoldLong(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fold(double result, ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            result = T.Of(result, value);
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FoldLong(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> even = vectors[0], odd = vectors[1];
        var i = 2;
        for (; i + 2 <= vectors.Length; i += 2)
        {
            even = T.Of(even, vectors[i]);
            odd = T.Of(odd, vectors[i + 1]);
        }

        var lanes = T.Of(even, odd);
        var result = lanes[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            result = T.Of(result, lanes[lane]);
        }

        return Fold(result, values[(i * Vector<double>.Count)..]);
    }

    /// <summary>Rows of two are common enough for a loop of their own: they are the coordinates of points in the plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FoldPairs(ReadOnlySpan<double> values, Span<double> results)
    {
        var pairs = MemoryMarshal.Cast<double, (double First, double Second)>(values)[..results.Length];
        for (var row = 0; row < results.Length; row++)
        {
            results[row] = T.Of(pairs[row].First, pairs[row].Second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FoldShortRows(int start, Span<double> block, Worker worker)
    {
        var length = axis.Length;
        for (var done = 0; done < block.Length;)
        {
            var rows = block.Slice(done, Math.Min(BlockLength / length, block.Length - done));
            var values = input.Read((start + done) * length, rows.Length * length, worker);
            if (length == 2)
            {
                FoldPairs(values, rows);
            }
            else
            {
                for (var row = 0; row < rows.Length; row++)
                {
                    rows[row] = Fold(values.Slice(row * length, length));
                }
            }

            done += rows.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FoldColumns(int start, Span<double> block, Worker worker)
    {
        var inner = axis.Inner;
        var rowsPerRead = inner <= WidestReadWhole ? BlockLength / inner : 1;
        for (var done = 0; done < block.Length;)
        {
            var target = block.Slice(done, Math.Min(inner - ((start + done) % inner), block.Length - done));
            var first = axis.StartOf(start + done);
            for (var k = 0; k < axis.Length && !worker.IsCancelled; k += rowsPerRead)
            {
                var rows = Math.Min(rowsPerRead, axis.Length - k);
                var values = input.Read(first + (k * inner), ((rows - 1) * inner) + target.Length, worker);
                if (k == 0)
                {
                    values[..target.Length].CopyTo(target);
                }

                for (var row = k == 0 ? 1 : 0; row < rows; row++)
                {
                    VectorKernel<T>.Run(target, values.Slice(row * inner, target.Length), target);
                }
            }

            done += target.Length;
        }
    }
}

/// <summary>Folds a whole long array to one number, with a half for each core.</summary>
internal sealed class TotalStep(FoldSource fold, int length, double[] output, double cost) : SplitStep(length, cost)
{
    private readonly double[] _halves = new double[2];

    public override void Run(Worker worker)
    {
        base.Run(worker);
        output[0] = IsSplit ? fold.Combine(_halves[0], _halves[1]) : _halves[0];
    }

    protected override void Run(int from, int to, Worker worker) => _halves[from == 0 ? 0 : 1] = fold.FoldRun(from, to - from, worker);
}
