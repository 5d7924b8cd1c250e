using LpService.Solver.Expressions.Evaluator;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>
/// Collects the instructions of an expression. It charges each against the limit before anything is allocated for it,
/// and computes small constants at once, so that they can serve as sizes and indices.
/// </summary>
internal sealed class ExpressionGraph
{
    private const long FoldingBudget = 1 << 18;
    private const int LeastMemoryLimit = 1_000_000;
    private const int LongestArray = 1 << 29;

    private readonly SourceText _source;
    private readonly long _maxValues;
    private readonly List<Instruction> _instructions = [];
    private readonly NonFiniteTrace _knownFaults = new();
    private double _values, _foldedValues;

    public ExpressionGraph(SourceText source, ArrayShape input, long maxValues)
    {
        (_source, _maxValues) = (source, maxValues);
        X = new Operand(new GivenValues(input) { DependsOnX = true }, input);
    }

    public Operand X { get; }

    /// <summary>The last * between a matrix and an array: the likely slip if the result turns out to be a matrix.</summary>
    public TextSpan? EntrywiseMatrixProduct { get; set; }

    private long MaxValuesHeld => Math.Clamp(_maxValues / 3, LeastMemoryLimit, LongestArray);

    public static Operand Known(ArrayShape shape, double[] entries) =>
        new(new GivenValues(shape) { Output = entries, IsKnown = true }, shape);

    public ExpressionException Error(TextSpan at, string reason, string? hint = null) => _source.Error(at, reason, hint);

    public string Quote(TextSpan span) => _source.Quote(span);

    public Operand Number(double value, TextSpan span)
    {
        var number = Known(ArrayShape.Number, [value]);
        number.Source.Span = span;
        _knownFaults.Record(number.Source);
        return number;
    }

    /// <summary>Adds an instruction that computes its entries from <paramref name="terms"/> terms in all, if that is more.</summary>
    public Operand Add(Instruction instruction, ArrayShape shape, TextSpan span, double terms = 0)
    {
        // An empty axis counts as 1, because the loop over the other still runs.
        var size = (double)Math.Max(1, shape.Rows) * Math.Max(1, shape.Columns);
        var cost = Math.Max(size, terms);
        Charge(cost, span);
        if (size > MaxValuesHeld)
        {
            throw TooMuchMemory(span);
        }

        instruction.Span = span;
        instruction.DependsOnX = Array.Exists(instruction.Inputs, input => input.DependsOnX);

        // Arithmetic on numbers and lists of them grows only with the text, so it is folded even when the budget is spent.
        var onNumbers = instruction.Inputs.Length >= size && Array.TrueForAll(instruction.Inputs, input => input.Length == 1);
        var isCheap = onNumbers || cost == 1 || _foldedValues + cost <= FoldingBudget;
        if (isCheap && Array.TrueForAll(instruction.Inputs, input => input.IsKnown))
        {
            Fold(instruction);
            _foldedValues += cost;
        }
        else
        {
            _instructions.Add(instruction);
        }

        return new Operand(instruction, shape);
    }

    public void Charge(double values, TextSpan span)
    {
        if ((_values += values) > _maxValues)
        {
            throw _source.Error(
                span,
                $"With {Quote(span)}, an evaluation would compute more than the limit of {Phrase.Count(_maxValues)} values.",
                "Use smaller arrays, and bracket products so that they stay vectors: A @ (B @ x).",
                nameof(ExpressionLimits.MaxValues));
        }
    }

    /// <summary>A size, once it is known to be small enough to allocate.</summary>
    public int Size(double count, TextSpan span)
    {
        if (count <= MaxValuesHeld)
        {
            return (int)count;
        }

        Charge(count, span);
        throw TooMuchMemory(span);
    }

    /// <summary>The entries of a value that must be known when compiling. The role names it in errors.</summary>
    public double[] Constants(Operand operand, TextSpan span, string role) => operand.Source switch
    {
        { IsKnown: true } => operand.Source.Output,
        { DependsOnX: true } => throw Error(span, $"{role} cannot depend on x.", "Choose between values with where(condition, a, b)."),
        _ => throw Error(span, $"{role} comes from arrays too large to compute when compiling.", "Pass it as a parameter."),
    };

    public double Constant(Operand operand, TextSpan span, string role) =>
        operand.Shape.Rank == 0 ? Constants(operand, span, role)[0] : throw Error(span, $"{role} must be a number, not {operand.Shape}.");

    public double WholeConstant(Operand operand, TextSpan span, string role) => Whole(Constant(operand, span, role), span, role);

    public double Whole(double value, TextSpan span, string role) => double.IsInteger(value)
        ? value
        : throw Error(span, $"{role} must be a whole number, not {Phrase.Number(value)}.", "Divide with // to round down.");

    public Tape ToTape(Operand result)
    {
        var tape = new Tape(_instructions, X.Source, result.Source, _knownFaults);
        return tape.ValuesHeld <= MaxValuesHeld ? tape : throw TooMuchMemory(_instructions.MaxBy(step => step.Length)?.Span ?? default);
    }

    private void Fold(Instruction instruction)
    {
        (instruction.Output, instruction.IsKnown) = (new double[instruction.Length], true);
        instruction.Run();
        _knownFaults.Record(instruction);
    }

    private ExpressionException TooMuchMemory(TextSpan span) => _source.Error(
        span,
        $"With {Quote(span)}, an evaluation would hold more than the limit of {Phrase.Count(MaxValuesHeld)} values in memory.",
        "Use smaller arrays.",
        nameof(ExpressionLimits.MaxValues));
}
