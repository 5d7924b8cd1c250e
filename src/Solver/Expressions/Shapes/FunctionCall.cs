using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>A call's arguments, sorted by position and keyword into the slots of a built-in function.</summary>
internal sealed class FunctionCall
{
    private readonly Func<Formula, Operand> _bind;
    private readonly Formula?[] _slots;
    private readonly Operand?[] _values;

    public FunctionCall(ExpressionGraph graph, Builtin function, string name, CallFormula call, Func<Formula, Operand> bind)
    {
        (Graph, Name, Span, _bind) = (graph, name, call.Span, bind);
        (_slots, _values) = (new Formula?[function.Slots.Length], new Operand?[function.Slots.Length]);
        var position = 0;
        foreach (var (keyword, value) in call.Arguments)
        {
            // Every value is a double already.
            if (keyword != "dtype" || value is not NameFormula { Name: "float" or "float64" })
            {
                Place(function, keyword is null ? position++ : function.SlotOf(keyword), keyword, value);
            }
        }

        if (Array.IndexOf(_slots, null, 0, function.Required) is >= 0 and var missing)
        {
            throw graph.Error(Span, $"{name} is missing its argument '{function.Slots[missing]}'.", function.Usage(name));
        }
    }

    public ExpressionGraph Graph { get; }

    public string Name { get; }

    public TextSpan Span { get; }

    public Operand this[int slot] => _values[slot] ??= _bind(_slots[slot]!);

    /// <summary>Whether the argument was given, as something other than None.</summary>
    public bool Has(int slot) => _slots[slot] is { } argument && !IndexRules.IsNone(argument);

    public TextSpan SpanOf(int slot) => _slots[slot]!.Span;

    /// <summary>The items of an argument that is written as a list, which may differ in shape. Null for any other argument.</summary>
    public List<Operand>? Parts(int slot) => (_slots[slot] as ListFormula)?.Items.ConvertAll(item => _bind(item));

    /// <summary>The axis of <paramref name="shape"/> that an argument names, from 0, or null if it was not given.</summary>
    public int? Axis(int slot, ArrayShape shape)
    {
        if (!Has(slot))
        {
            return null;
        }

        // As in NumPy, a number passes for a vector of one entry.
        var (axis, rank) = (Graph.WholeConstant(this[slot], SpanOf(slot), "The axis"), Math.Max(1, shape.Rank));
        return axis >= -rank && axis < rank
            ? (int)(axis < 0 ? axis + rank : axis)
            : throw Graph.Error(
                SpanOf(slot),
                $"There is no axis {Phrase.Number(axis)} in {shape}.",
                shape.Rank == 2 ? "Axis 0 runs down the columns, and axis 1 along the rows." : "Leave the axis out.");
    }

    /// <summary>Applies an operator, or a function of two numbers, as part of this call.</summary>
    public Operand Apply(string symbol, Operand left, Operand right) => Graph.Infix(symbol, left, right, Span, Span);

    private void Place(Builtin function, int slot, string? keyword, Formula value)
    {
        if (slot < 0)
        {
            var hint = keyword == "keepdims" ? "Add the axis back with an index: sum(M, axis=1)[:, None]." : function.Usage(Name);
            throw Graph.Error(value.Span, $"{Name} has no argument named {Phrase.Quote(keyword)}.", hint);
        }

        if (slot >= _slots.Length || _slots[slot] is not null)
        {
            throw Graph.Error(value.Span, $"{Name} is given too many arguments.", function.Usage(Name));
        }

        _slots[slot] = value;
    }
}
