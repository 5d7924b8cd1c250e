using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>Reads the subscripts of einsum. A letter's label is its code, and the axes under "..." count back from −1.</summary>
internal static class Einsum
{
    private const string Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string Hint = "Name each axis with a letter, as in einsum('ij,j->i', A, v).";

    public static NdArray Lower(Call call)
    {
        var (text, given) = call.Raw("subscripts") is TextValue written ? (written.Text, call.Rest) : FromLists(call);
        var sides = text.Replace(" ", "", StringComparison.Ordinal).Replace("...", "*", StringComparison.Ordinal).Split("->");
        var terms = sides[0].Split(',');
        var arrays = given.Select(operand => operand.Value.ToArray(call.Graph, operand.Span)).ToList();
        if (sides.Length > 2 || terms.Length != arrays.Count)
        {
            throw call.Error("subscripts", $"einsum needs subscripts in quotes for each of its {arrays.Count} arrays.", Hint);
        }

        var operands = terms.Zip(arrays, (term, array) => Label(call, term, array)).ToList();
        var labels = operands.SelectMany(operand => operand.Labels).ToList();
        var output = sides.Length == 2
            ? Labels(call, sides[1], -labels.Append(0).Min())
            : [.. labels.CountBy(label => label).Where(use => use.Key < 0 || use.Value == 1).Select(use => use.Key).Order()];
        if (output.Distinct().Count() < output.Length || output.Except(labels).Any() || labels.Except(output).Any(label => label < 0))
        {
            throw call.Error(
                "subscripts", "The result of einsum must name axes of its arrays, each once, and keep those under '...'.", Hint);
        }

        var lengths = Lengths(call, operands);
        return Contraction.Of(
            operands.Select(
                operand =>
                    Diagonals(operand with { Array = operand.Array.BroadcastTo([.. operand.Labels.Select(label => lengths[label])]) })),
            output);
    }

    /// <summary>einsum(A, [0, 1], v, [1], [0]) is einsum('AB,B->A', A, v).</summary>
    private static (string Text, IReadOnlyList<Argument> Operands) FromLists(Call call)
    {
        var graph = call.Graph;
        List<Argument> all = [new(call.Raw("subscripts"), call.SpanOf("subscripts")), .. call.Rest];
        var pairs = all.Chunk(2).Where(pair => pair.Length == 2).ToList();
        var output = all.Count % 2 == 1 ? $"->{Term(all[^1])}" : "";
        return (string.Join(',', pairs.Select(pair => Term(pair[1]))) + output, pairs.ConvertAll(pair => pair[0]));

        string Term(Argument list) => list.Value is Sequence or Series
            ? string.Concat(list.Value.ToSeries(graph, list.Span).Items(graph, list.Span).Select(label => Letter(label, list.Span)))
            : throw call.Error("subscripts", "einsum needs subscripts in quotes, or a list of numbers after each array.", Hint);

        char Letter(Value label, TextSpan span)
        {
            if (label == Value.Ellipsis)
            {
                return '*';
            }

            var number = graph.Constants.WholeNumber(label.ToArray(graph, span), span, "A subscript");
            return number >= 0 && number < Letters.Length
                ? Letters[(int)number]
                : throw graph.Error(span, $"A subscript must be from 0 to {Letters.Length - 1}.", Hint);
        }
    }

    private static Labelled Label(Call call, string term, NdArray array)
    {
        var labels = Labels(call, term, Math.Max(0, array.Rank - term.Length + 1));
        return labels.Length == array.Rank
            ? new Labelled(array, labels)
            : throw call.Error("subscripts", $"These subscripts give {labels.Length} axes to {array}.", Hint);
    }

    private static int[] Labels(Call call, string term, int unnamed) => term.All(char.IsAsciiLetter)
        || (term.Count(letter => letter == '*') == 1 && term.All(letter => letter == '*' || char.IsAsciiLetter(letter)))
            ? [.. term.SelectMany(letter => letter == '*' ? Enumerable.Range(-unnamed, unnamed) : [letter])]
            : throw call.Error("subscripts", "The subscripts of einsum are letters, with at most one '...' for each array.", Hint);

    /// <summary>The length of each label. As in NumPy, an axis of length 1 stretches.</summary>
    private static Dictionary<int, int> Lengths(Call call, List<Labelled> operands)
    {
        Dictionary<int, int> lengths = [];
        foreach (var (label, length) in operands.SelectMany(operand => operand.Labels.Zip(operand.Array.Shape)))
        {
            var known = lengths.GetValueOrDefault(label, 1);
            lengths[label] = Shapes.Broadcast([known], [length])?[0]
                ?? throw call.Error(
                    "subscripts", $"Axis '{(label < 0 ? "..." : (char)label)}' is given the lengths {known} and {length}.", Hint);
        }

        return lengths;
    }

    /// <summary>Takes the diagonal wherever a label is repeated.</summary>
    private static Labelled Diagonals(Labelled operand)
    {
        int[] labels = [.. operand.Labels.Distinct()];
        var layout = operand.Array.Layout;
        int[] strides = [.. labels.Select(label => layout.Strides.Where((_, axis) => operand.Labels[axis] == label).Sum())];
        return new Labelled(operand.Array.Viewed(layout.Offset, operand.LengthsOf(labels), strides), labels);
    }
}
