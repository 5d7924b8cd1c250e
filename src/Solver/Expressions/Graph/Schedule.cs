namespace LpService.Solver.Expressions.Graph;

/// <summary>What an interpreter can compute piecemeal, so that a node need not be stored.</summary>
internal interface IFusionRules
{
    /// <summary>Whether the reader asks for this input piece by piece, and for each piece about once.</summary>
    bool Streams(Node reader, int input);

    /// <summary>Whether a node, which is streamed this many times and not otherwise read, is better computed in its readers.</summary>
    bool Fuses(Node node, int readings);
}

/// <summary>
/// The order in which an interpreter computes some outputs, which nodes it fuses into their readers, and which numbered buffer holds
/// each of the rest. A buffer serves nodes of one length, and is used again once its last reader has run. It is immutable.
/// </summary>
internal sealed class Schedule
{
    // A fused node is computed by recursion, with scratch at each level.
    private const int DeepestFusion = 16;

    private readonly Dictionary<Node, Entry> _entries = [];
    private readonly List<Node> _given = [], _steps = [];
    private readonly List<int> _bufferLengths = [];

    /// <summary>Plans the outputs, from nodes that are given and from those with no inputs to compute them from.</summary>
    public Schedule(IReadOnlyList<Node> outputs, Func<Node, bool> isGiven, IFusionRules rules)
    {
        var order = Node.InOrder(outputs, IsGiven);
        order.ForEach(node => _entries.Add(node, new Entry { IsGiven = IsGiven(node) }));
        foreach (var output in outputs)
        {
            _entries[output].IsOutput = true;
        }

        order.ForEach(node => CountReadings(node, rules));
        order.ForEach(node => Classify(node, rules));
        AssignBuffers();

        bool IsGiven(Node node) => node.Operation is Input or Literal || isGiven(node);
    }

    /// <summary>The nodes whose values come from outside.</summary>
    public IReadOnlyList<Node> Given => _given;

    /// <summary>The nodes that are computed into buffers, in order.</summary>
    public IReadOnlyList<Node> Steps => _steps;

    public IReadOnlyList<int> BufferLengths => _bufferLengths;

    /// <summary>The predicted cost of all the steps.</summary>
    public double Cost => _steps.Sum(CostOf);

    public bool IsFused(Node node) => _entries[node].Height > 0;

    /// <summary>The number of a step's buffer, or null for a node that is given.</summary>
    public int? BufferOf(Node node) => _entries[node].Buffer;

    /// <summary>The predicted cost of a node, with those that are fused into it.</summary>
    public double CostOf(Node node) => _entries[node].Cost;

    private void CountReadings(Node node, IFusionRules rules)
    {
        for (var i = _entries[node].IsGiven ? node.Inputs.Length : 0; i < node.Inputs.Length; i++)
        {
            var input = _entries[node.Inputs[i]];
            input.Readings++;
            input.IsReadWhole |= !rules.Streams(node, i);
        }
    }

    private void Classify(Node node, IFusionRules rules)
    {
        var entry = _entries[node];
        if (entry.IsGiven)
        {
            _given.Add(node);
            return;
        }

        var height = 1;
        entry.Cost = node.Cost;
        foreach (var input in node.Inputs)
        {
            var below = _entries[input];
            height = Math.Max(height, below.Height + 1);
            entry.Cost += below.Height > 0 ? below.Cost : 0;
        }

        if (!entry.IsOutput && !entry.IsReadWhole && height <= DeepestFusion && rules.Fuses(node, entry.Readings))
        {
            entry.Height = height;
        }
        else
        {
            _steps.Add(node);
        }
    }

    private void AssignBuffers()
    {
        _steps.ForEach(step => ForEachStoredInput(step, input => _entries[input].LastReader = step));
        Dictionary<int, Stack<int>> spare = [];
        foreach (var step in _steps)
        {
            if (!Spare(step.Length).TryPop(out var buffer))
            {
                buffer = _bufferLengths.Count;
                _bufferLengths.Add(step.Length);
            }

            _entries[step].Buffer = buffer;
            ForEachStoredInput(step, input =>
            {
                if (_entries[input] is { IsOutput: false, Buffer: { } freed } entry && entry.LastReader == step)
                {
                    entry.LastReader = null;
                    Spare(input.Length).Push(freed);
                }
            });
        }

        Stack<int> Spare(int length) => spare.TryGetValue(length, out var buffers) ? buffers : spare[length] = [];
    }

    private void ForEachStoredInput(Node node, Action<Node> action)
    {
        foreach (var input in node.Inputs)
        {
            if (IsFused(input))
            {
                ForEachStoredInput(input, action);
            }
            else
            {
                action(input);
            }
        }
    }

    private sealed class Entry
    {
        public bool IsGiven { get; init; }

        public bool IsOutput { get; set; }

        public bool IsReadWhole { get; set; }

        public int Readings { get; set; }

        /// <summary>How many levels of fused nodes it heads, itself included. It is 0 unless it is fused.</summary>
        public int Height { get; set; }

        public double Cost { get; set; }

        public int? Buffer { get; set; }

        public Node? LastReader { get; set; }
    }
}
