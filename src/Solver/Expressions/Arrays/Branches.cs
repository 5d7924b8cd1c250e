using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>
/// The conditions on x under which the compiler is working. Both sides of such a branch are compiled, so a change to anything older
/// than the branch must take effect only where the condition holds. Arrays and lists carry a serial number to tell their age.
/// </summary>
internal sealed class Branches
{
    private readonly List<(Node Condition, long Serial, Dictionary<Sequence, List<Value>?> Lists)> _open = [];
    private long _serial, _endOfSetUp;

    public long NextSerial() => ++_serial;

    /// <summary>From here on, what exists may be read but not changed: in Python a change would outlast the call of f.</summary>
    public void EndSetUp() => _endOfSetUp = NextSerial();

    /// <summary>Compiles one side of a branch. Returns the items that the older lists which it changed had before.</summary>
    public Dictionary<Sequence, List<Value>?> Under(Node condition, Action compile)
    {
        Dictionary<Sequence, List<Value>?> lists = [];
        _open.Add((condition, NextSerial(), lists));
        try
        {
            compile();
            return lists;
        }
        finally
        {
            _open.RemoveAt(_open.Count - 1);
        }
    }

    /// <summary>The condition under which a write to an array of this age happens, or null if it always does.</summary>
    public Node? GuardOf(long serial, GraphBuilder graph)
    {
        Node? guard = null;
        for (var i = _open.Count - 1; i >= 0 && _open[i].Serial > serial; i--)
        {
            guard = guard is null ? _open[i].Condition : graph.Apply(Functions.Minimum, _open[i].Condition, guard);
        }

        return guard;
    }

    /// <summary>Notes the items of a list that is about to change, if it is older than the innermost branch.</summary>
    public void Remember(Sequence list, List<Value>? items, GraphBuilder graph)
    {
        if (_open is [.., var (_, serial, lists)] && serial > list.Serial && !lists.ContainsKey(list))
        {
            graph.SpendSteps(items?.Count / Value.CopiesPerStep ?? 0);
            lists[list] = items?.ToList();
        }
    }

    public void CheckChangeable(long serial, GraphBuilder graph)
    {
        if (serial < _endOfSetUp)
        {
            throw graph.Error(
                "This changes a value that was made outside f, so each call of f would start from what the last one left.",
                "Make it inside f, or change a copy: y = y.copy().");
        }
    }
}
