using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>
/// The elimination tree of a graph in some order, renumbered so that each subtree is a run of columns, and how many entries each column of
/// L has.
/// </summary>
internal sealed class EliminationTree
{
    public const int NoParent = -1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EliminationTree(AdjacencyGraph graph, int[] order, CancellationToken cancellation)
    {
        var count = order.Length;
        Unknowns = new int[count];
        Positions = new int[count];
        Parents = new int[count];
        Sizes = new int[count];
        Counts = new int[count];
        for (var k = 0; k < count; k++)
        {
            Positions[order[k]] = k;
        }

        PutInPostorder(order, FindParents(graph, order, cancellation));
    }

    /// <summary>The unknown of each column.</summary>
    public int[] Unknowns { get; }

    /// <summary>The column of each unknown.</summary>
    public int[] Positions { get; }

    public int[] Parents { get; }

    /// <summary>The columns in each subtree, with its root.</summary>
    public int[] Sizes { get; }

    /// <summary>The entries below the diagonal in each column of L, once they are counted.</summary>
    public int[] Counts { get; }

    /// <summary>Walks up the tree from each entry of each row. False as soon as L has more than so many entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryCount(AdjacencyGraph graph, long mostEntries, CancellationToken cancellation)
    {
        int[] lastRow = new int[Counts.Length], counts = Counts, parents = Parents;
        long entries = 0;
        for (var row = 0; row < counts.Length && entries <= mostEntries; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var neighbour in graph[Unknowns[row]])
            {
                for (var column = Positions[neighbour]; column < row && lastRow[column] != row; column = parents[column])
                {
                    lastRow[column] = row;
                    counts[column]++;
                    entries++;
                }
            }
        }

        return entries <= mostEntries;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindParents(AdjacencyGraph graph, int[] order, CancellationToken cancellation)
    {
        int[] parents = new int[order.Length], ancestors = new int[order.Length];
        for (var k = 0; k < order.Length; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            parents[k] = ancestors[k] = NoParent;
            foreach (var neighbour in graph[order[k]])
            {
                for (var column = Positions[neighbour]; column != NoParent && column < k;)
                {
                    var next = ancestors[column];
                    ancestors[column] = k;
                    parents[column] = next == NoParent ? k : parents[column];
                    column = next;
                }
            }
        }

        return parents;
    }

    // From the roots down, each subtree takes the last run of columns that is still free under its parent.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PutInPostorder(int[] order, int[] parents)
    {
        int[] sizes = new int[order.Length], freeEnds = new int[order.Length];
        for (var k = 0; k < order.Length; k++)
        {
            sizes[k]++;
            if (parents[k] != NoParent)
            {
                sizes[parents[k]] += sizes[k];
            }
        }

        var rootsEnd = order.Length;
        for (var k = order.Length - 1; k >= 0; k--)
        {
            ref var end = ref parents[k] == NoParent ? ref rootsEnd : ref freeEnds[parents[k]];
            var column = freeEnds[k] = end - 1;
            end -= sizes[k];
            Unknowns[column] = order[k];
            Positions[order[k]] = column;
            Sizes[column] = sizes[k];
            Parents[column] = parents[k] == NoParent ? NoParent : Positions[order[parents[k]]];
        }
    }
}
