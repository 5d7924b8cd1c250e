using System.Runtime.ExceptionServices;
using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>
/// Turns text into a graph by tracing: it runs the statements once, on arrays whose entries are nodes. So loops unroll, calls inline,
/// and a branch on x becomes a choice between the values of both sides.
/// </summary>
internal static class Compiler
{
    private const int LargeStackBytes = 16 << 20;

    public static ExpressionGraph Compile(
        string text, Signature signature, IReadOnlyDictionary<string, Parameter>? parameters, ExpressionLimits limits)
    {
        var source = new SourceText(text);
        if (text.Length > limits.MaxLength)
        {
            throw source.Error(
                default,
                $"The expression has {Phrase.Count(text.Length)} characters, and the limit is {Phrase.Count(limits.MaxLength)}.",
                "Pass large arrays as parameters.",
                nameof(limits.MaxLength));
        }

        return WithEnoughStack(source, () => Trace(source, signature, parameters ?? new Dictionary<string, Parameter>(), limits));
    }

    private static ExpressionGraph Trace(
        SourceText source, Signature signature, IReadOnlyDictionary<string, Parameter> parameters, ExpressionLimits limits)
    {
        var script = new StatementParser(source, limits.MaxNesting).Parse();
        var graph = new GraphBuilder(source, limits) { IsPython = script.IsPython };
        var point = new Node(new Input(Stage.Point), graph.Size(signature.Input), []);
        var session = new Session(graph, script, limits.MaxNesting);
        session.Globals["x"] = NewPoint();
        foreach (var (name, parameter) in parameters)
        {
            ArgumentNullException.ThrowIfNull(parameter, nameof(parameters));
            session.Globals[name] = ValueOf(graph, parameter, script.HasDef);
        }

        var (value, span) = new EntryPoint(session, NewPoint, parameters.ContainsKey("x")).Run();
        graph.Focus(span, "the result");
        var result = value.ToArray(graph, span);
        signature.Check(result, span);
        return new ExpressionGraph(source, point, session.UnlessRaised(result.Node), graph.Constants.Decisions);

        NdArray NewPoint() => new NdArray(graph, point, signature.Input, Kind.Real).InRowMajorOrder();
    }

    private static Value ValueOf(GraphBuilder graph, Parameter parameter, bool keepsIntegers)
    {
        if (parameter.SparseEntries is { } matrix)
        {
            return SparseOperator.Of(graph, matrix);
        }

        var kind = parameter.Kind switch
        {
            ParameterKind.Boolean => Kind.Boolean,
            ParameterKind.Whole when keepsIntegers => Kind.Whole,
            _ => Kind.Real,
        };
        graph.Budget.Admit(parameter.Entries.Length);
        var node = new Node(new Literal(parameter.Entries), parameter.Entries.Length, []);
        return new NdArray(graph, node, parameter.Shape, kind).InRowMajorOrder();
    }

    // What is accepted must not depend on the caller's stack, so a deep expression gets a second try on a large one.
    private static ExpressionGraph WithEnoughStack(SourceText source, Func<ExpressionGraph> trace)
    {
        try
        {
            return trace();
        }
        catch (InsufficientExecutionStackException)
        {
            ExpressionGraph? graph = null;
            Exception? failure = null;
            var thread = new Thread(TraceAndKeep, LargeStackBytes);
            thread.Start();
            thread.Join();
            if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }

            return graph!;

            void TraceAndKeep()
            {
                try
                {
                    graph = trace();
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
