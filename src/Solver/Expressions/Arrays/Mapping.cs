using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>
/// A dictionary, whose keys are texts, constants and tuples of them. Its values are held in a list, so that a branch on x may change
/// them as it may any list's items. It may not add a key, since which keys there are cannot depend on x.
/// </summary>
internal sealed class Mapping(GraphBuilder builder) : Value
{
    private readonly Dictionary<string, int> _places = [];
    private readonly List<Value> _keys = [];
    private readonly Sequence _values = new(builder, []);

    public int Count => _keys.Count;

    public Value? Find(Value key, TextSpan span) => _places.TryGetValue(Spelling(key, span), out var place) ? _values.Items[place] : null;

    public void Set(Value key, Value value, TextSpan span)
    {
        var spelling = Spelling(key, span);
        if (_places.TryGetValue(spelling, out var place))
        {
            _values.Change()[place] = value;
            return;
        }

        if (builder.Branches.GuardOf(_values.Serial, builder) is not null)
        {
            throw builder.Error(span, "Whether the dictionary has this key depends on x.", "Give the key a value before the if.");
        }

        _values.Change().Add(value);
        _places[spelling] = _keys.Count;
        _keys.Add(key);
    }

    /// <summary>Takes in another dictionary, or some pairs of a key and a value.</summary>
    public Mapping Update(Value source, TextSpan span)
    {
        foreach (var item in ((source as Mapping)?.Pairs() ?? source.ToSeries(builder, span)).Items(builder, span))
        {
            if (item.ToSeries(builder, span) is not { Count: 2 } pair)
            {
                throw builder.Error(span, $"A dictionary needs a key and a value here, not {item}.");
            }

            Set(pair[0], pair[1], span);
        }

        return this;
    }

    public Series Values() => new(() => Count, place => _values.Items[place]);

    public Series Pairs() => new(() => Count, place => Sequence.Tuple(builder, _keys[place], _values.Items[place]));

    public override Series ToSeries(GraphBuilder graph, TextSpan span) => new(() => Count, place => _keys[place]);

    public override string ToString() => "a dictionary";

    /// <summary>A text that is the same for keys that Python finds equal, and only for those.</summary>
    private string Spelling(Value key, TextSpan span)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var spelling = key switch
        {
            TextValue text => $"{text.Text.Length}:{text.Text}",
            Sequence { IsTuple: true } tuple => $"({string.Join(',', tuple.Items.Select(item => Spelling(item, span)))})",

            // Adding 0 makes the two zeros one.
            _ => Phrase.Number(builder.Constants.Number(key.ToArray(builder, span), span, "A key") + 0.0),
        };
        builder.SpendSteps(1 + (spelling.Length / CopiesPerStep));
        return spelling;
    }
}
