using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>An order of the unknowns in blocks, each of which depends only on itself and on those before it.</summary>
/// <param name="Unknowns">The unknown at each position.</param>
/// <param name="Positions">The position of each unknown.</param>
/// <param name="Starts">The first position of each block, and then the order of the matrix.</param>
internal sealed record BlockOrder(int[] Unknowns, int[] Positions, int[] Starts)
{
    /// <summary>
    /// The strongly connected components, by Tarjan's depth-first search. Within each the unknowns keep their order, and so a band stays
    /// one. A policy that never returns to a state has blocks of one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BlockOrder Of(CsrMatrix matrix, CancellationToken cancellation)
    {
        var (blockOf, blocks) = Components(matrix, cancellation);
        var starts = new int[blocks + 1];
        foreach (var block in blockOf)
        {
            starts[block]++;
        }

        for (var block = 0; block < blocks; block++)
        {
            starts[block + 1] += starts[block];
        }

        var unknowns = new int[matrix.Rows];
        var positions = new int[matrix.Rows];
        for (var i = matrix.Rows - 1; i >= 0; i--)
        {
            positions[i] = --starts[blockOf[i]];
            unknowns[positions[i]] = i;
        }

        return new BlockOrder(unknowns, positions, starts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] BlockOf, int Blocks) Components(CsrMatrix matrix, CancellationToken cancellation)
    {
        const int Unseen = 0, Finished = int.MaxValue;
        var order = matrix.Rows;

        // The open unknowns wait on a stack. Each holds the lowest place there that it can reach, counted from 1.
        int[] lowest = new int[order], open = new int[order], path = new int[order], blockOf = new int[order];
        var next = matrix.RowStarts[..order];
        int blocks = 0, opened = 0;
        for (var root = 0; root < order; root++)
        {
            path[0] = root;
            for (var depth = lowest[root] == Unseen ? 0 : -1; depth >= 0;)
            {
                var node = path[depth];
                if (lowest[node] == Unseen)
                {
                    cancellation.ThrowIfCancellationRequested();
                    open[opened++] = node;
                    lowest[node] = opened;
                }

                if (next[node] < matrix.RowStarts[node + 1])
                {
                    var neighbour = matrix.ColumnIndices[next[node]];
                    if (lowest[neighbour] == Unseen)
                    {
                        path[++depth] = neighbour;
                    }
                    else
                    {
                        lowest[node] = Math.Min(lowest[node], lowest[neighbour]);
                        next[node]++;
                    }

                    continue;
                }

                depth--;
                if (open[lowest[node] - 1] == node)
                {
                    for (var first = lowest[node]; opened >= first;)
                    {
                        blockOf[open[--opened]] = blocks;
                        lowest[open[opened]] = Finished;
                    }

                    blocks++;
                }
            }
        }

        return (blockOf, blocks);
    }
}
