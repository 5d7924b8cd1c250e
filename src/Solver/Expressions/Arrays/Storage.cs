using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>
/// The memory of a NumPy array while compiling, which all its views share. It holds the node of its present contents, so a write makes
/// a new node and changes no old one. Writes wait until a read needs them, so that a loop which fills an array makes just one node.
/// </summary>
internal sealed class Storage(GraphBuilder graph, Node contents)
{
    private const int MostWritesSearched = 64;

    private readonly long _serial = graph.Branches.NextSerial();
    private Node _contents = contents;
    private List<(Layout Layout, Node Node)>? _writes;

    // The waiting writes by position, while they are all of single entries.
    private Dictionary<int, Node>? _entries;

    // Storage that this one may be in NumPy, and storage that may be this one.
    private List<Storage>? _originals, _standIns;

    public GraphBuilder Graph => graph;

    public int Length => _contents.Length;

    /// <summary>Whether NumPy is sure to lay it out row by row. The order of a computed array follows that of its operands.</summary>
    public bool IsRowMajor { get; set; }

    public bool IsReadOnly { get; set; }

    /// <summary>Whether, in NumPy, it may be a view of other storage.</summary>
    public bool IsStandIn => _originals is not null;

    /// <summary>Whether a write to other storage may have changed this too, so that its contents are unknown.</summary>
    public bool IsStale { get; private set; }

    /// <summary>Whether it holds integers or real numbers depends on x, so that a write might or might not round.</summary>
    public bool HasUncertainKind { get; set; }

    /// <summary>
    /// Declares that this copy may, in NumPy, be the original itself. Once either is written, the other can no longer be read.
    /// </summary>
    public void MayBe(Storage original)
    {
        (_originals ??= []).Add(original);
        (original._standIns ??= []).Add(this);
    }

    public Node ReadAll() => Read(Layout.Run(0, Length));

    public Node Read(Layout layout)
    {
        if (IsStale)
        {
            throw graph.Error(
                "This array may share memory with one that was changed, depending on x or on how NumPy orders it.",
                "Make the one that is changed a copy, with .copy().");
        }

        return _writes is null ? graph.View(_contents, layout) : ReadPastWrites(layout);
    }

    /// <summary>Writes as many values as the layout has positions, or one for all.</summary>
    public void Write(Layout layout, Node values)
    {
        if (graph.Branches.GuardOf(_serial, graph) is { } guard)
        {
            values = graph.Choose(guard, values, Read(layout));
        }

        BeforeWrite();
        if (layout.Length == Length && layout.IsContiguous)
        {
            _contents = values.Length == Length ? values : graph.View(values, Layout.Run(0, Length, 0));
            _writes = null;
        }
        else if (layout.Length > 0)
        {
            _entries = _writes is null ? [] : _entries;
            _entries = layout.Length == 1 ? _entries : null;
            _entries?[layout.Offset] = values;
            (_writes ??= []).Add((layout.Compact(), values));
        }
    }

    private Node ReadPastWrites(Layout layout)
    {
        if (layout.Length == 1 && _entries is not null)
        {
            return _entries.GetValueOrDefault(layout.Offset) ?? graph.View(_contents, layout);
        }

        if (_writes!.Count <= MostWritesSearched)
        {
            var latest = _writes.FindLastIndex(write => write.Layout.MayOverlap(layout));
            if (latest < 0)
            {
                return graph.View(_contents, layout);
            }

            if (_writes[latest].Layout == layout.Compact() && _writes[latest].Node.Length == layout.Length)
            {
                return _writes[latest].Node;
            }
        }

        // An array of one repeated number is filled, not copied.
        var background = _contents is { Operation: View, Inputs: [{ Length: 1 } number] } ? number : _contents;
        var isCovered = _entries?.Count == Length;
        _contents = graph.Place(Length, isCovered ? _writes : [(Layout.Run(0, Length), background), .. _writes]);
        _writes = null;
        return graph.View(_contents, layout);
    }

    private void BeforeWrite()
    {
        graph.Branches.CheckChangeable(_serial, graph);
        if (IsReadOnly)
        {
            throw graph.Error("This array cannot be changed.", "Change a copy of it, made with .copy().");
        }

        if (HasUncertainKind)
        {
            throw graph.Error(
                "This array holds integers or real numbers, depending on x.", "Make it real in every branch, with .astype(float).");
        }

        if (_originals is null && _standIns is null)
        {
            return;
        }

        var originals = Reach([this], storage => storage._originals);
        foreach (var storage in Reach(originals, storage => storage._standIns))
        {
            graph.SpendSteps(1);
            graph.Branches.CheckChangeable(originals.Contains(storage) ? storage._serial : long.MaxValue, graph);
            storage.IsStale |= storage != this;
        }

        _originals = _standIns = null;
    }

    private static HashSet<Storage> Reach(HashSet<Storage> start, Func<Storage, List<Storage>?> next)
    {
        HashSet<Storage> reached = [.. start];
        for (var open = new Stack<Storage>(start); open.TryPop(out var storage);)
        {
            foreach (var other in (next(storage) ?? []).Where(reached.Add))
            {
                open.Push(other);
            }
        }

        return reached;
    }
}
