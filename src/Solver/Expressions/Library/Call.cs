using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Library;

/// <summary>A call's arguments, sorted into the slots of a built-in function, and the ways to read them.</summary>
internal sealed class Call
{
    // Counts and offsets are cut to this, which is past every limit and still leaves room to add.
    private const int LargestInteger = 1 << 30;

    private readonly Builtin _function;
    private readonly IReadOnlyList<Argument> _arguments;
    private readonly Dictionary<string, Argument> _given = [];
    private readonly List<Argument> _rest = [];

    public Call(GraphBuilder graph, Builtin function, IReadOnlyList<Argument> arguments)
    {
        Graph = graph;
        _function = function;
        _arguments = arguments;
        var position = 0;
        foreach (var argument in arguments.Where(argument => argument.Keyword is null || !function.TakesAnyKeyword))
        {
            if (argument.Keyword is not null)
            {
                Place(SlotNamed(argument), argument);
            }
            else if (position < function.Slots.Count && function.Slots[position] is { NeedsKeyword: false } slot)
            {
                position += slot.TakesRest ? 0 : 1;
                Place(slot.TakesRest ? null : slot.Names[0], argument);
            }
            else
            {
                throw TooMany(argument);
            }
        }

        if (function.Slots.FirstOrDefault(slot => slot.IsRequired && !_given.ContainsKey(slot.Names[0])) is { } missing)
        {
            throw graph.Error($"{Name} is missing its argument '{missing.Names[0]}'.", function.Usage);
        }
    }

    public GraphBuilder Graph { get; }

    public string Name => _function.Name;

    /// <summary>The arguments that "*rest" took, of which there must be some.</summary>
    public IReadOnlyList<Argument> Rest =>
        _rest.Count > 0 ? _rest : throw Graph.Error($"{Name} is missing its arguments.", _function.Usage);

    public bool HasRest => _rest.Count > 0;

    public IEnumerable<Argument> Keywords => _arguments.Where(argument => argument.Keyword is not null);

    /// <summary>The kind that dtype names, if it is given.</summary>
    public Kind? DataType =>
        Has("dtype") ? DataTypes.KindOf(Raw("dtype")) ?? throw Error("dtype", "This is not a type.", DataTypes.Hint) : null;

    public NdArray this[string slot] => Raw(slot).ToArray(Graph, SpanOf(slot));

    /// <summary>Applies the rule, and then the keywords that any function may have: dtype and out, and where if it is entrywise.</summary>
    public Value Run(Func<Call, Value> rule)
    {
        var result = rule(this);
        if (result is NdArray array && DataType is { } kind && kind != array.Kind)
        {
            // Elsewhere NumPy casts the operands first, which differs from casting the result unless that is to float.
            result = kind == Kind.Real || array.Kind < kind || _function.Slots.Any(slot => slot.Names[0] == "dtype")
                ? array.As(kind)
                : throw Error("dtype", $"{Name} cannot take this dtype.", "Convert with .astype(...).");
        }

        if (_function.IsEntrywise && Has("where"))
        {
            result = Has("out")
                ? this["where"].Where(result.ToArray(Graph, SpanOf("where")), this["out"])
                : throw Error("where", "Without out=, NumPy leaves the other entries undefined.", "Add out=np.zeros_like(a).");
        }

        if (_function.IsEntrywise && result is NdArray { Rank: > 1 } made
            && _arguments.All(argument => argument.Value is NdArray { IsRowMajor: true }))
        {
            made.InRowMajorOrder();
        }

        return Has("out") ? Operators.Overwrite(this["out"], result.ToArray(Graph, SpanOf("out"))) : result;
    }

    /// <summary>Calls another function with the same arguments.</summary>
    public Value PassTo(Builtin function) => function.Invoke(Graph, [.. _arguments.Where(argument => argument.Keyword != "out")]);

    public bool HasKeywords(params string[] keywords) => Keywords.Any(argument => keywords.Contains(argument.Keyword));

    public Value Raw(string slot) => _given[slot].Value;

    public TextSpan SpanOf(string slot) => _given[slot].Span;

    public Series SeriesOf(string slot) => Raw(slot).ToSeries(Graph, SpanOf(slot));

    public List<Value> Items(string slot) => [.. SeriesOf(slot).Items(Graph, SpanOf(slot))];

    public Callable Function(string slot) => Raw(slot) as Callable ?? throw Error(slot, $"{Name} needs a function here, not {Raw(slot)}.");

    public bool IsGiven(string slot) => _given.ContainsKey(slot);

    /// <summary>Whether the argument was given, as something other than None.</summary>
    public bool Has(string slot) => IsGiven(slot) && Raw(slot) != Value.None;

    public ExpressionException Error(string slot, string reason, string? hint = null) => Graph.Error(SpanOf(slot), reason, hint);

    public NdArray ArrayOr(string slot, double fallback) => Has(slot) ? this[slot] : Graph.Scalar(fallback);

    public double Number(string slot) => Graph.Constants.Number(this[slot], SpanOf(slot), RoleOf(slot));

    public bool Flag(string slot, bool fallback = false) => Has(slot) ? Number(slot) != 0 : fallback;

    public int Integer(string slot, int fallback = 0) =>
        Has(slot) ? Cut(Graph.Constants.WholeNumber(this[slot], SpanOf(slot), RoleOf(slot))) : fallback;

    public int Count(string slot, int fallback = 0) => Counted(Integer(slot, fallback), slot);

    /// <summary>The entries of a constant, which must be whole.</summary>
    public double[] WholeNumbers(string slot) =>
        [.. Graph.Constants.Decide(this[slot], SpanOf(slot), RoleOf(slot)).Select(value =>
            Graph.Constants.Whole(value, SpanOf(slot), RoleOf(slot)))];

    public int[] Integers(string slot) => [.. WholeNumbers(slot).Select(Cut)];

    public int[] Counts(string slot) => [.. Integers(slot).Select(count => Counted(count, slot))];

    /// <summary>One of some words. The first is the default.</summary>
    public string Option(string slot, params string[] choices) => (Has(slot) ? (Raw(slot) as TextValue)?.Text : choices[0]) is { } text
        && choices.Contains(text)
            ? text
            : throw Error(
                slot, $"{Name} cannot take this {slot}.", $"Give {string.Join(" or ", choices.Select(choice => $"'{choice}'"))}.");

    /// <summary>An axis, counted from 0, of an array of this rank.</summary>
    public int Axis(int rank, int fallback, string slot = "axis") => CheckedAxis(Integer(slot, fallback), rank, slot);

    /// <summary>The axes that an argument names, or all if it is left out. As in NumPy, a number passes for a vector.</summary>
    public int[] Axes(int rank, string slot = "axis")
    {
        if (!Has(slot))
        {
            return Shapes.AllAxes(rank);
        }

        int[] axes = [.. Integers(slot).Select(axis => CheckedAxis(axis, Math.Max(1, rank), slot))];
        return axes.Distinct().Count() == axes.Length ? [.. axes.Where(axis => axis < rank)] : throw Error(slot, "An axis is given twice.");
    }

    public int CheckedAxis(int axis, int rank, string slot)
    {
        if (axis >= -rank && axis < rank)
        {
            return axis < 0 ? axis + rank : axis;
        }

        var hint = rank switch
        {
            0 => "Give it an array, not a number.",
            1 => "Leave the axis out.",
            2 => "Axis 0 runs down the columns, and axis 1 along the rows.",
            _ => "Axes are counted from 0.",
        };
        throw Graph.Error(IsGiven(slot) ? SpanOf(slot) : Graph.Origin.Span, $"There is no axis {axis} among {rank}.", hint);
    }

    /// <summary>The items of an argument that is a list of arrays, which may differ in shape.</summary>
    public List<NdArray> Parts(string slot)
    {
        var span = SpanOf(slot);
        List<NdArray> parts = Raw(slot) is NdArray { Rank: 0 } || (Raw(slot) is NdArray { Rank: 1 } && Name == "concatenate")
            ? []
            : [.. Raw(slot).ToSeries(Graph, span).Items(Graph, span).Select(part => part.ToArray(Graph, span))];
        return parts.Count > 0
            ? parts
            : throw Error(slot, $"{Name} takes a list of parts.", $"Put the parts in a second pair of brackets: {Name}((a, b)).");
    }

    /// <summary>An argument that must have so many axes.</summary>
    public NdArray OfRank(string slot, int least, int most)
    {
        var array = this[slot];
        var wanted =
            least switch { 1 when most == 1 => "a vector", 2 => "a matrix", _ => most < Shapes.MostAxes ? "fewer axes" : "an array" };
        return array.Rank >= least && array.Rank <= most
            ? array
            : throw Error(slot, $"{Name} needs {wanted} here, not {array}.", _function.Usage);
    }

    private static int Cut(double value) => (int)Math.Clamp(value, -LargestInteger, LargestInteger);

    private static string RoleOf(string slot) => slot == "shape" ? "A size" : $"The argument '{slot}'";

    private int Counted(int count, string slot) =>
        count >= 0 ? Graph.Size(count) : throw Error(slot, $"{RoleOf(slot)} cannot be negative.");

    private string SlotNamed(Argument argument) =>
        _function.Slots.FirstOrDefault(slot => !slot.TakesRest && slot.Names.Contains(argument.Keyword))?.Names[0]
        ?? (argument.Keyword is "dtype" or "out" || (argument.Keyword == "where" && _function.IsEntrywise)
            ? argument.Keyword
            : throw Graph.Error(argument.Span, $"{Name} has no argument named {Phrase.Quote(argument.Keyword)}.", _function.Usage));

    private void Place(string? slot, Argument argument)
    {
        if (slot is null)
        {
            _rest.Add(argument);
        }
        else if (!_given.TryAdd(slot, argument))
        {
            throw TooMany(argument);
        }
    }

    private ExpressionException TooMany(Argument argument) =>
        Graph.Error(argument.Span, $"{Name} is given too many arguments.", _function.Usage);
}
