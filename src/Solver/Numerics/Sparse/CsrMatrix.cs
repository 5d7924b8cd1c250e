using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LpService.Solver.Numerics.Sparse;

/// <summary>
/// A matrix in compressed sparse rows. Row i has the entries from RowStarts[i] up to RowStarts[i + 1], in rising order of column,
/// with no column twice. The arrays may be longer than <see cref="Count"/>. Products trust the columns to be in range.
/// </summary>
internal sealed class CsrMatrix(int rows, int columns, int[] rowStarts, int[] columnIndices, double[] values)
{
    private CsrMatrix? _transposed;

    public int Rows => rows;

    public int Columns => columns;

    public int[] RowStarts => rowStarts;

    public int[] ColumnIndices => columnIndices;

    public double[] Values => values;

    /// <summary>How many entries are stored.</summary>
    public int Count => rowStarts[rows];

    /// <summary>The transpose, which is made when first asked for and then kept.</summary>
    public CsrMatrix Transposed => _transposed ??= Transpose();

    /// <summary>The matrix with these entries, in any order. Repeats are summed.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A row or column is outside the matrix.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CsrMatrix FromTriplets(int rows, int columns, ReadOnlySpan<int> row, ReadOnlySpan<int> column, ReadOnlySpan<double> data)
    {
        if (row.ContainsAnyExceptInRange(0, rows - 1) || column.ContainsAnyExceptInRange(0, columns - 1))
        {
            throw new ArgumentOutOfRangeException(nameof(row), "An entry is outside the matrix.");
        }

        var starts = CountEnds(row, rows);
        var indices = GC.AllocateUninitializedArray<int>(data.Length);
        var entries = GC.AllocateUninitializedArray<double>(data.Length);
        for (var k = data.Length - 1; k >= 0; k--)
        {
            var place = --starts[row[k]];
            indices[place] = column[k];
            entries[place] = data[k];
        }

        SortRows(rows, starts, indices, entries);
        SumRepeats(rows, starts, indices, entries);
        return new CsrMatrix(rows, columns, starts, indices, entries);
    }

    /// <summary>Puts the entries of each row in rising order of column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SortRows(int rows, int[] starts, int[] indices, double[] entries)
    {
        for (var i = 0; i < rows; i++)
        {
            var row = indices.AsSpan(starts[i]..starts[i + 1]);
            for (var k = 1; k < row.Length; k++)
            {
                if (row[k] < row[k - 1])
                {
                    row.Sort(entries.AsSpan(starts[i], row.Length));
                    break;
                }
            }
        }
    }

    /// <summary>The product with v, for as many rows from <paramref name="firstRow"/> on as the result has entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> v, Span<double> result, int firstRow = 0)
    {
        ref var vector = ref MemoryMarshal.GetReference(v[..columns]);
        ref var index = ref MemoryMarshal.GetArrayDataReference(columnIndices);
        ref var entry = ref MemoryMarshal.GetArrayDataReference(values);
        var ends = rowStarts.AsSpan(firstRow + 1, result.Length);
        nint k = rowStarts[firstRow];
        for (var i = 0; i < ends.Length; i++)
        {
            var sum = 0.0;
            for (nint end = ends[i]; k < end; k++)
            {
                sum += Unsafe.Add(ref entry, k) * Unsafe.Add(ref vector, Unsafe.Add(ref index, k));
            }

            result[i] = sum;
        }
    }

    /// <summary>Where each group ends once the keys are sorted: the first half of a counting sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] CountEnds(ReadOnlySpan<int> keys, int groups)
    {
        var ends = new int[groups + 1];
        foreach (var key in keys)
        {
            ends[key]++;
        }

        for (var i = 0; i < groups; i++)
        {
            ends[i + 1] += ends[i];
        }

        return ends;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumRepeats(int rows, int[] starts, int[] indices, double[] entries)
    {
        var kept = 0;
        for (int i = 0, k = 0; i < rows; i++)
        {
            starts[i] = kept;
            for (; k < starts[i + 1]; k++)
            {
                if (kept > starts[i] && indices[kept - 1] == indices[k])
                {
                    entries[kept - 1] += entries[k];
                }
                else
                {
                    indices[kept] = indices[k];
                    entries[kept++] = entries[k];
                }
            }
        }

        starts[rows] = kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CsrMatrix Transpose()
    {
        var starts = CountEnds(columnIndices.AsSpan(0, Count), columns);
        var indices = GC.AllocateUninitializedArray<int>(Count);
        var entries = GC.AllocateUninitializedArray<double>(Count);
        for (var i = rows - 1; i >= 0; i--)
        {
            for (var k = rowStarts[i + 1] - 1; k >= rowStarts[i]; k--)
            {
                var place = --starts[columnIndices[k]];
                indices[place] = i;
                entries[place] = values[k];
            }
        }

        return new CsrMatrix(columns, rows, starts, indices, entries);
    }
}
