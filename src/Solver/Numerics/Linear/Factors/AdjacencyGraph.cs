using System.Runtime.CompilerServices;
using CSparse;
using CSparse.Ordering;
using CSparse.Storage;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>The pattern of J + Jᵀ without its diagonal, as an undirected graph.</summary>
internal sealed class AdjacencyGraph
{
    private readonly int[] _starts, _neighbours;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AdjacencyGraph(CsrMatrix matrix)
    {
        var transposed = matrix.Transposed;
        _starts = new int[matrix.Rows + 1];
        _neighbours = GC.AllocateUninitializedArray<int>(2 * matrix.Count);
        var count = 0;
        for (var node = 0; node < matrix.Rows; node++)
        {
            for (int i = matrix.RowStarts[node], j = transposed.RowStarts[node]; ;)
            {
                var inRow = i < matrix.RowStarts[node + 1] ? matrix.ColumnIndices[i] : int.MaxValue;
                var inColumn = j < transposed.RowStarts[node + 1] ? transposed.ColumnIndices[j] : int.MaxValue;
                var neighbour = Math.Min(inRow, inColumn);
                if (neighbour == int.MaxValue)
                {
                    break;
                }

                i += inRow == neighbour ? 1 : 0;
                j += inColumn == neighbour ? 1 : 0;
                if (neighbour != node)
                {
                    _neighbours[count++] = neighbour;
                }
            }

            _starts[node + 1] = count;
        }
    }

    public int Nodes => _starts.Length - 1;

    /// <summary>Twice the number of edges.</summary>
    public int Count => _starts[^1];

    public ReadOnlySpan<int> this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_neighbours, _starts[node], _starts[node + 1] - _starts[node]);
    }

    /// <summary>The nodes in CSparse's approximate minimum degree order. It cannot be cancelled.</summary>
    public int[] MinimumDegreeOrder()
    {
        var pattern = new SymbolicColumnStorage(Nodes, Nodes, [.. _starts], _neighbours[..Count], false);
        return Count == 0 ? [.. Enumerable.Range(0, Nodes)] : AMD.Generate(pattern, ColumnOrdering.MinimumDegreeAtPlusA)[..Nodes];
    }
}
