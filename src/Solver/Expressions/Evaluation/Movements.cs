using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>
/// Reads a compact layout row by row, with no table of indices. It divides only once for each plane of the last two axes.
/// </summary>
internal sealed class ViewSource(double[] source, Layout layout) : BlockSource
{
    private const int ShortestCopy = 8;

    private readonly int _columns = layout.Shape[^1], _columnStride = layout.Strides[^1];
    private readonly int _rows = layout.Rank > 1 ? layout.Shape[^2] : 1, _rowStride = layout.Rank > 1 ? layout.Strides[^2] : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Write(int start, Span<double> block, Worker worker)
    {
        if (layout.Rank == 1)
        {
            CopyRow(layout.Offset + (start * _columnStride), block);
            return;
        }

        while (!block.IsEmpty)
        {
            var count = Math.Min(block.Length, (_rows * _columns) - (start % (_rows * _columns)));
            CopyPlane(layout.PositionOf(start), start % _columns, block[..count]);
            start += count;
            block = block[count..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyPlane(int position, int column, Span<double> target)
    {
        // Equal rows are read once, and then doubled.
        var distinct = _rowStride == 0 ? Math.Min(_columns, target.Length) : target.Length;
        for (var written = 0; written < distinct; column = 0)
        {
            var count = Math.Min(_columns - column, distinct - written);
            CopyRow(position, target.Slice(written, count));
            position += _rowStride - (column * _columnStride);
            written += count;
        }

        for (var written = distinct; written < target.Length; written *= 2)
        {
            target[..Math.Min(written, target.Length - written)].CopyTo(target[written..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyRow(int position, Span<double> target)
    {
        if (target.Length >= ShortestCopy && _columnStride == 1)
        {
            source.AsSpan(position, target.Length).CopyTo(target);
        }
        else if (target.Length >= ShortestCopy && _columnStride == 0)
        {
            target.Fill(source[position]);
        }
        else
        {
            for (var i = 0; i < target.Length; i++, position += _columnStride)
            {
                target[i] = source[position];
            }
        }
    }
}

internal sealed class GatherSource(double[] source, Operand index) : BlockSource
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Write(int start, Span<double> block, Worker worker)
    {
        var indices = index.Read(start, block.Length, worker);
        for (var i = 0; i < block.Length; i++)
        {
            var at = indices[i];
            block[i] = at >= 0 && at < source.Length ? source[double.ConvertToIntegerNative<int>(at)] : double.NaN;
        }
    }
}

/// <summary>Writes one piece of a <see cref="Place"/> at the positions of its compact layout.</summary>
internal sealed class PieceStep(Operand piece, Layout layout, double[] output, double cost) : SplitStep(layout.Length, cost)
{
    private readonly int _columns = layout.Shape[^1], _stride = layout.Strides[^1];

    protected override void Run(int from, int to, Worker worker)
    {
        for (var start = from; start < to && !worker.IsCancelled; start += BlockSource.BlockLength)
        {
            var count = Math.Min(BlockSource.BlockLength, to - start);
            var values = piece.Read(start, count, worker);
            for (var done = 0; done < count;)
            {
                var length = layout.Rank == 1 ? count : Math.Min(count - done, _columns - ((start + done) % _columns));
                WriteRow(values.Length == 1 ? values : values.Slice(done, length), layout.PositionOf(start + done), length);
                done += length;
            }
        }
    }

    private void WriteRow(ReadOnlySpan<double> values, int position, int length)
    {
        if (_stride != 1)
        {
            for (var i = 0; i < length; i++)
            {
                output[position + (i * _stride)] = values[values.Length == 1 ? 0 : i];
            }
        }
        else if (values.Length == 1)
        {
            output.AsSpan(position, length).Fill(values[0]);
        }
        else
        {
            values.CopyTo(output.AsSpan(position));
        }
    }
}

/// <summary>Writes the pieces of a <see cref="Place"/> that is a list of single numbers.</summary>
internal sealed class NumbersStep((double[] Number, int Position)[] pieces, double[] output) : Step
{
    public override void Run(Worker worker)
    {
        foreach (var (number, position) in pieces)
        {
            output[position] = number[0];
        }
    }
}

internal sealed class ScatterStep(double[] target, double[] index, double[] values, bool adds, double[] output) : Step
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Worker worker)
    {
        target.CopyTo(output, 0);
        for (var i = 0; i < index.Length; i++)
        {
            if (!(index[i] >= 0 && index[i] < output.Length))
            {
                Array.Fill(output, double.NaN);
                return;
            }

            ref var entry = ref output[double.ConvertToIntegerNative<int>(index[i])];
            entry = adds ? entry + values[i] : values[i];
        }
    }
}
