using System.Runtime.ExceptionServices;
using LpService.Solver.Expressions.Evaluator;
using LpService.Solver.Expressions.Shapes;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver;

/// <summary>A map written in a subset of NumPy, such as <c>M @ tanh(x) + b</c>. Its shapes are checked when it is compiled.</summary>
/// <remarks>
/// The first evaluation allocates the working memory, and later ones allocate nothing. An instance is safe to share between
/// threads, but they take turns: compile one for each solve that should run in parallel.
/// </remarks>
public sealed class Expression : IMap
{
    private const int LargeStackBytes = 16 << 20;

    private readonly Lock _gate = new();
    private readonly SourceText _source;
    private readonly Tape _tape;
    private readonly int _inputLength;

    private Expression(SourceText source, Tape tape, int inputLength) => (_source, _tape, _inputLength) = (source, tape, inputLength);

    /// <summary>How many numbers an evaluation writes.</summary>
    public int OutputLength => _tape.OutputLength;

    /// <summary>Compiles a map from vectors of <paramref name="dimension"/> entries to vectors of as many.</summary>
    /// <exception cref="ExpressionException">The text is wrong, or is past a limit.</exception>
    public static Expression Compile(
        string text, int dimension, IReadOnlyDictionary<string, Parameter>? parameters = null, ExpressionLimits? limits = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        return Compile(text, new Signature(ArrayShape.Vector(dimension), IsMap: true), parameters, limits);
    }

    /// <summary>Compiles features m(x) of a vector x. The result is a number or a vector of any length.</summary>
    /// <exception cref="ExpressionException">The text is wrong, or is past a limit.</exception>
    public static Expression CompileFeatures(
        string text, int dimension, IReadOnlyDictionary<string, Parameter>? parameters = null, ExpressionLimits? limits = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        return Compile(text, new Signature(ArrayShape.Vector(dimension), IsMap: false), parameters, limits);
    }

    /// <summary>Compiles features of one number x, such as <c>[1, x, x^2]</c>. It is passed as a span of length 1.</summary>
    /// <exception cref="ExpressionException">The text is wrong, or is past a limit.</exception>
    public static Expression CompileSeparableFeatures(
        string text, IReadOnlyDictionary<string, Parameter>? parameters = null, ExpressionLimits? limits = null) =>
        Compile(text, new Signature(ArrayShape.Number, IsMap: false), parameters, limits);

    /// <inheritdoc/>
    public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, _inputLength);
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.Length, OutputLength);
        lock (_gate)
        {
            _tape.Run(x, cancellationToken).CopyTo(image);
        }
    }

    /// <summary>
    /// Names the subexpression in which a NaN or infinity of the result first arose, with its line and column.
    /// Null if the result at <paramref name="x"/> is finite.
    /// </summary>
    public string? ExplainNonFinite(ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, _inputLength);
        lock (_gate)
        {
            if (_tape.FindCulprit(x) is not { } culprit)
            {
                return null;
            }

            var (line, column) = _source.Locate(culprit.Span.Start);
            var value = double.IsNaN(culprit.Value) ? "NaN" : culprit.Value > 0 ? "infinity" : "-infinity";
            return $"{_source.Quote(culprit.Span)} at line {line}, column {column} gives {value}";
        }
    }

    /// <summary>The text that was compiled.</summary>
    public override string ToString() => _source.Text;

    private static Expression Compile(
        string text, Signature signature, IReadOnlyDictionary<string, Parameter>? parameters, ExpressionLimits? limits)
    {
        ArgumentNullException.ThrowIfNull(text);
        limits ??= new ExpressionLimits();
        var source = new SourceText(text);
        if (text.Length > limits.MaxLength)
        {
            throw source.Error(
                default,
                $"The expression has {Phrase.Count(text.Length)} characters, and the limit is {Phrase.Count(limits.MaxLength)}.",
                "Pass large arrays as parameters.",
                nameof(limits.MaxLength));
        }

        return new Expression(source, WithEnoughStack(source, Translate), signature.Input.Length);

        Tape Translate()
        {
            var script = new StatementParser(source, limits.MaxNesting).Parse();
            var graph = new ExpressionGraph(source, signature.Input, limits.MaxValues);
            var result = new ExpressionBinder(graph, parameters).Bind(script);
            signature.Check(graph, result.Shape, script.Result.Span);
            return graph.ToTape(result);
        }
    }

    // What is accepted must not depend on the caller's stack, so a deep expression gets a second try on a large one.
    private static Tape WithEnoughStack(SourceText source, Func<Tape> translate)
    {
        try
        {
            return translate();
        }
        catch (InsufficientExecutionStackException)
        {
            var (tape, failure) = (default(Tape), default(Exception));
            var thread = new Thread(TranslateAndKeep, LargeStackBytes);
            thread.Start();
            thread.Join();
            if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }

            return tape!;

            void TranslateAndKeep()
            {
                try
                {
                    tape = translate();
                }
                catch (Exception exception)
                {
                    failure = exception is InsufficientExecutionStackException
                        ? source.Error(default, "The expression is nested too deeply.", SyntaxHints.NameTheParts)
                        : exception;
                }
            }
        }
    }
}
