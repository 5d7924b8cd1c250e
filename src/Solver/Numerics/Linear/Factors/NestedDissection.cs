using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>
/// George and Liu's automatic nested dissection: cut each piece of a graph at a middle level of a breadth-first search, and order the cut
/// after the parts. Unlike a minimum degree ordering it can be cancelled, and its first cut already tells a grid from a random graph.
/// </summary>
internal sealed class NestedDissection
{
    /// <summary>A piece this small is not worth cutting.</summary>
    private const int LargestLeaf = 5;

    /// <summary>A cut leaves at least this share of the piece on each side, if any can.</summary>
    private const double LeastSide = 0.3;

    /// <summary>A node with this many times the average number of neighbours would make every level wide, so it is ordered last.</summary>
    private const int HubFactor = 20;

    private const int Removed = int.MaxValue;

    private readonly AdjacencyGraph _graph;
    private readonly CancellationToken _cancellation;
    private readonly int[] _order, _queue, _levelStarts;

    // The number of the last level, counted over all searches, in which each node lay.
    private readonly int[] _marks;
    private readonly Stack<(int From, int To)> _pieces = [];
    private int _mark;

    /// <summary>Makes the first cut in each component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NestedDissection(AdjacencyGraph graph, CancellationToken cancellation)
    {
        _graph = graph;
        _cancellation = cancellation;
        _order = new int[graph.Nodes];
        _queue = new int[graph.Nodes];
        _marks = new int[graph.Nodes];
        _levelStarts = new int[graph.Nodes + 2];
        var mostNeighbours = HubFactor * (1 + (graph.Count / graph.Nodes));
        int ordinary = 0, hubs = 0;
        for (var node = 0; node < graph.Nodes; node++)
        {
            var isHub = graph[node].Length > mostNeighbours;
            _marks[node] = isHub ? Removed : 0;
            _order[isHub ? graph.Nodes - ++hubs : ordinary++] = node;
        }

        FirstCut = hubs + CutComponents(0, ordinary);
    }

    /// <summary>The nodes in the widest first cut, with the hubs. They will be a dense block of the factors.</summary>
    public int FirstCut { get; }

    /// <summary>Makes the other cuts, and gives the nodes in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Finish()
    {
        while (_pieces.TryPop(out var piece))
        {
            CutComponents(piece.From, piece.To);
        }

        return _order;
    }

    // Returns the size of the widest cut.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CutComponents(int from, int to)
    {
        var before = _mark;
        int widest = 0, filled = from;
        for (var k = from; k < to; k++)
        {
            if (_marks[_order[k]] <= before)
            {
                var end = _levelStarts[Search(_order[k], filled)];

                // The node that one search reaches last is far out, so a search from there has many thin levels.
                widest = end - filled > LargestLeaf ? Math.Max(widest, Cut(Search(_queue[end - 1], filled))) : widest;
                filled = end;
            }
        }

        Array.Copy(_queue, from, _order, from, to - from);
        return widest;
    }

    // Lists the root's component in the queue from this place on, and returns how many levels it has.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Search(int root, int place)
    {
        _cancellation.ThrowIfCancellationRequested();
        int[] queue = _queue, marks = _marks;
        var first = marks[root] = ++_mark;
        queue[place] = root;
        var levels = 0;
        for (var end = place + 1; place < end; levels++)
        {
            _levelStarts[levels] = place;
            var mark = ++_mark;
            for (var levelEnd = end; place < levelEnd; place++)
            {
                foreach (var neighbour in _graph[queue[place]])
                {
                    if (marks[neighbour] < first)
                    {
                        marks[neighbour] = mark;
                        queue[end++] = neighbour;
                    }
                }
            }
        }

        _levelStarts[levels] = place;
        return levels;
    }

    // Moves to the end of the component those nodes of a middle level that touch the next, and returns how many they are.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Cut(int levels)
    {
        int from = _levelStarts[0], to = _levelStarts[levels];
        if (levels < 3)
        {
            return to - from;
        }

        var level = ThinnestLevel(levels);
        var nextMark = _marks[_queue[_levelStarts[level + 1]]];
        var end = to;
        for (var k = _levelStarts[level + 1] - 1; k >= _levelStarts[level]; k--)
        {
            var node = _queue[k];
            foreach (var neighbour in _graph[node])
            {
                if (_marks[neighbour] == nextMark)
                {
                    _marks[node] = Removed;
                    _queue[k] = _queue[--end];
                    _queue[end] = node;
                    break;
                }
            }
        }

        _pieces.Push((from, end));
        return to - end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ThinnestLevel(int levels)
    {
        int from = _levelStarts[0], to = _levelStarts[levels], best = levels - 2;
        var leastRatio = double.PositiveInfinity;
        for (var level = 1; level < levels - 1; level++)
        {
            double near = _levelStarts[level + 1] - from, far = to - _levelStarts[level];
            var ratio = (_levelStarts[level + 1] - _levelStarts[level]) / (near * far);
            if (Math.Min(near, far) >= LeastSide * (to - from) && ratio < leastRatio)
            {
                leastRatio = ratio;
                best = level;
            }
        }

        return best;
    }
}
