using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>A supernode: a run of columns that are eliminated together, in a dense matrix with the later columns that they touch.</summary>
/// <param name="First">Its first column.</param>
/// <param name="Pivots">How many columns it eliminates.</param>
/// <param name="Border">How many later columns it touches.</param>
/// <param name="Children">How many fronts hand it their Schur complements.</param>
/// <param name="BorderStart">Where its border is listed.</param>
internal readonly record struct Front(int First, int Pivots, int Border, int Children, int BorderStart)
{
    public int Order => Pivots + Border;

    public int End => First + Pivots;

    /// <summary>Its entries in L and U.</summary>
    public long Entries => (long)Pivots * (Pivots + (2L * Border));
}

/// <summary>
/// The symbolic half of a multifrontal factorisation: its fronts, and so its exact size and cost, before any number is touched.
/// </summary>
internal sealed class FrontPlan
{
    /// <summary>
    /// A column joins the front before it while the zeros that this stores are below this share of the front, plus a few.
    /// </summary>
    private const double MostZeros = 0.05, FreeZeros = 16;

    /// <summary>A subtree this small is one front, whatever zeros that stores.</summary>
    private const int LargestWholeSubtree = 5;

    /// <summary>The cost of setting up a front, and of each number that is moved into one or out of it.</summary>
    private const double CostPerFront = 600, CostPerMove = 4;

    private readonly int[] _borders;

    private FrontPlan(EliminationTree tree, Front[] fronts)
    {
        Unknowns = tree.Unknowns;
        Positions = tree.Positions;
        Fronts = fronts;
        _borders = new int[fronts[^1].BorderStart + fronts[^1].Border];
    }

    /// <summary>The unknown of each column.</summary>
    public int[] Unknowns { get; }

    /// <summary>The column of each unknown.</summary>
    public int[] Positions { get; }

    /// <summary>Children before their parents.</summary>
    public Front[] Fronts { get; }

    /// <summary>The numbers in the factors.</summary>
    public long Entries { get; private set; }

    /// <summary>The most numbers in Schur complements that wait at once.</summary>
    public long MostWaiting { get; private set; }

    public int LargestOrder { get; private set; }

    public double Cost { get; private set; }

    /// <summary>Null if factoring in this order would hold more than so many numbers.</summary>
    public static FrontPlan? TryCreate(AdjacencyGraph graph, int[] order, long mostEntries, CancellationToken cancellation)
    {
        var tree = new EliminationTree(graph, order, cancellation);
        if (!tree.TryCount(graph, mostEntries / 2, cancellation))
        {
            return null;
        }

        var plan = new FrontPlan(tree, FindFronts(tree));
        plan.ListBorders(graph, cancellation);
        return plan.Entries + plan.MostWaiting + BlockedElimination.Length(plan.LargestOrder) <= mostEntries ? plan : null;
    }

    /// <summary>The later columns that a front touches, in rising order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> BorderOf(Front front) => new(_borders, front.BorderStart, front.Border);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Front[] FindFronts(EliminationTree tree)
    {
        int[] parents = tree.Parents, counts = tree.Counts;
        var children = new int[parents.Length];
        List<Front> fronts = [];
        int first = 0, childFronts = 0, listed = 0;
        var zeros = 0.0;
        for (var column = 0; column < parents.Length; column++)
        {
            childFronts += children[column];
            var parent = parents[column];
            var pivots = column + 1 - first;
            if (parent != EliminationTree.NoParent)
            {
                zeros += parent == column + 1 ? (double)pivots * (counts[parent] + 1 - counts[column]) : 0;
                var isInLeaf = tree.Sizes[parent] <= LargestWholeSubtree;
                if (isInLeaf || (parent == column + 1 && zeros <= FreeZeros + (MostZeros * pivots * counts[parent])))
                {
                    continue;
                }

                children[parent]++;
            }

            fronts.Add(new Front(first, pivots, counts[column], childFronts, listed));
            listed += counts[column];
            first = column + 1;
            childFronts = 0;
            zeros = 0;
        }

        return [.. fronts];
    }

    // A border is the union of the children's borders and the neighbours of the pivots, less the pivots.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListBorders(AdjacencyGraph graph, CancellationToken cancellation)
    {
        int[] listedFor = new int[Unknowns.Length], waiting = new int[Fronts.Length];
        var depth = 0;
        long held = 0;
        for (var f = 0; f < Fronts.Length; f++)
        {
            cancellation.ThrowIfCancellationRequested();
            var front = Fronts[f];
            var listed = front.BorderStart;
            for (var child = 0; child < front.Children; child++)
            {
                var border = BorderOf(Fronts[waiting[--depth]]);
                held -= (long)border.Length * border.Length;
                foreach (var column in border)
                {
                    listed = List(column, front.End, listedFor, listed);
                }
            }

            for (var pivot = front.First; pivot < front.End; pivot++)
            {
                foreach (var neighbour in graph[Unknowns[pivot]])
                {
                    listed = List(Positions[neighbour], front.End, listedFor, listed);
                }
            }

            BorderOf(front).Sort();
            waiting[depth] = f;
            depth += front.Border > 0 ? 1 : 0;
            held += (long)front.Border * front.Border;
            MostWaiting = Math.Max(MostWaiting, held);
            LargestOrder = Math.Max(LargestOrder, front.Order);
            Entries += front.Entries;
            Cost += CostPerFront + (CostPerMove * (((double)front.Order * front.Order) + front.Entries))
                + BlockedElimination.Cost(front.Order, front.Pivots);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int List(int column, int end, int[] listedFor, int listed)
    {
        if (column >= end && listedFor[column] != end)
        {
            listedFor[column] = end;
            _borders[listed++] = column;
        }

        return listed;
    }
}
