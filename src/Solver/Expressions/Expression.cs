using System.Diagnostics.CodeAnalysis;
using LpService.Solver.Expressions;
using LpService.Solver.Expressions.Evaluation;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Tangents;
using LpService.Solver.Expressions.Tracing;
using LpService.Solver.Problems.Derivatives;

namespace LpService.Solver;

/// <summary>A map written in a subset of NumPy, such as <c>M @ tanh(x) + b</c>. Its shapes are checked when it is compiled.</summary>
/// <remarks>
/// The first evaluation computes the constants and allocates the working memory. An instance is safe to share between threads, but
/// their evaluations take turns: compile one for each solve that should run in parallel.
/// </remarks>
public sealed class Expression : IMap, ILinearizable
{
    private readonly Lock _gate = new();
    private readonly ConstantStore _constants = new();
    private readonly Schedule _schedule;
    private readonly PointEvaluator _evaluator;
    private readonly Lazy<TangentPlan> _derivative;
    private double[]? _image;

    private Expression(string text, Signature signature, IReadOnlyDictionary<string, Parameter>? parameters, ExpressionLimits? limits)
    {
        ArgumentNullException.ThrowIfNull(text);
        limits ??= new ExpressionLimits();
        Graph = Compiler.Compile(text, signature, parameters, limits);
        _schedule = BlockFusion.Plan([Graph.Result], Stage.Point);
        MemoryUse.Check(Graph, _schedule, limits);
        _evaluator = new PointEvaluator(_schedule, Graph.Point.Length, _constants);
        _derivative = new(() => new TangentPlan(Graph));
    }

    /// <summary>How many numbers an evaluation writes.</summary>
    public int OutputLength => Graph.Result.Length;

    /// <summary>
    /// About how much memory the expression needs for its parameters, its constants, an evaluation and products with its Jacobian.
    /// Asking allocates none of it. The solver's own vectors and matrices are not included.
    /// </summary>
    public long EstimatedBytes => MemoryUse.Bytes(Graph, _schedule, _derivative.Value);

    internal ExpressionGraph Graph { get; }

    /// <summary>Compiles a map from vectors of <paramref name="dimension"/> entries to vectors of as many.</summary>
    /// <exception cref="ExpressionException">The text is wrong, or is past a limit.</exception>
    public static Expression Compile(
        string text, int dimension, IReadOnlyDictionary<string, Parameter>? parameters = null, ExpressionLimits? limits = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        return new(text, new Signature([dimension], IsMap: true), parameters, limits);
    }

    /// <summary>
    /// Compiles a map whose x has this shape. The result may have any shape with as many entries. Both are passed flat, row by row.
    /// </summary>
    /// <exception cref="ExpressionException">The text is wrong, or is past a limit.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "No call could mean either overload, since a number is not a list.")]
    public static Expression Compile(
        string text, IReadOnlyList<int> shape, IReadOnlyDictionary<string, Parameter>? parameters = null, ExpressionLimits? limits = null)
    {
        ArgumentNullException.ThrowIfNull(shape);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(shape.DefaultIfEmpty(1).Min(), nameof(shape));
        return new(text, new Signature([.. shape], IsMap: true), parameters, limits);
    }

    /// <summary>Compiles features m(x) of a vector x. The result is a number or a vector of any length.</summary>
    /// <exception cref="ExpressionException">The text is wrong, or is past a limit.</exception>
    public static Expression CompileFeatures(
        string text, int dimension, IReadOnlyDictionary<string, Parameter>? parameters = null, ExpressionLimits? limits = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        return new(text, new Signature([dimension], IsMap: false), parameters, limits);
    }

    /// <summary>Compiles features of one number x, such as <c>[1, x, x^2]</c>. It is passed as a span of length 1.</summary>
    /// <exception cref="ExpressionException">The text is wrong, or is past a limit.</exception>
    public static Expression CompileSeparableFeatures(
        string text, IReadOnlyDictionary<string, Parameter>? parameters = null, ExpressionLimits? limits = null) =>
        new(text, new Signature([], IsMap: false), parameters, limits);

    /// <inheritdoc/>
    public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Graph.Point.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.Length, OutputLength);
        lock (_gate)
        {
            _evaluator.Run(x, cancellationToken);
            (_image ??= _evaluator[Graph.Result]).CopyTo(image);
        }
    }

    /// <summary>
    /// Names the subexpression in which a NaN or infinity of the result first arose, with its line and column.
    /// Null if the result at <paramref name="x"/> is finite.
    /// </summary>
    public string? ExplainNonFinite(ReadOnlySpan<double> x)
    {
        var image = new double[OutputLength];
        Evaluate(x, image, CancellationToken.None);
        var entry = Array.FindIndex(image, value => !double.IsFinite(value));
        if (entry < 0 || new NonFiniteTrace(x.ToArray()).Follow(Graph.Result, entry, image[entry])
            is not ({ Origin.Span: var span }, var value))
        {
            return null;
        }

        var (line, column) = Graph.Source.Locate(span.Start);
        var name = value switch { > 0 => "infinity", < 0 => "-infinity", _ => "NaN" };
        return $"{Graph.Source.Quote(span)} at line {line}, column {column} gives {name}";
    }

    /// <summary>The text that was compiled.</summary>
    public override string ToString() => Graph.Source.Text;

    ILinearization ILinearizable.CreateLinearization() =>
        new ExpressionLinearization(_derivative.Value, _constants, Graph.Point.Length, _schedule.Cost);
}
