using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>
/// Finds f(x) in a script. It is the value of the last statement, unless that is set-up and the script defines functions.
/// Then it is the one named f, or else the last, called with the point.
/// </summary>
internal sealed class EntryPoint(Session session, Func<NdArray> newPoint, bool hasParameterX)
{
    private readonly GraphBuilder _graph = session.Graph;

    public (Value Value, TextSpan Span) Run()
    {
        var statements = session.Script.Statements;
        var top = new Frame(session.Globals);

        // A last function leaves a value of its name in place, so that f(x) = M @ x + f can use a parameter f.
        var last = statements is [.., Assignment { Targets: [NameFormula name], Value: FunctionFormula formula }]
            ? (name.Name, formula)
            : default;
        var tracer = new StatementTracer(session, top);
        tracer.Run(last.formula is null ? statements : statements[..^1]);
        var function = session.Globals.Find("f") as Closure;
        if (last.formula is not null)
        {
            var defined = (Closure)tracer.Formulas.Trace(last.formula);
            if (session.Globals.Find(last.Name) is null or Closure)
            {
                session.Globals[last.Name] = defined;
            }

            function = function is null || last.Name == "f" ? defined : function;
        }
        else if (top.Result is Closure returned)
        {
            function = returned;
        }
        else if (top.Result is null || top.Result == Value.None || top.ReturnedBy is { IsImplied: true })
        {
            function ??= statements.OfType<Assignment>().Where(assignment => assignment.Value is FunctionFormula)
                .Select(assignment => session.Globals.Find((assignment.Targets[0] as NameFormula)?.Name ?? "")).OfType<Closure>()
                    .LastOrDefault();
        }

        return function is null || DependsOnX(top.Result) ? ValueOf(top) : Call(function);
    }

    private static bool DependsOnX(Value? value) => value switch
    {
        NdArray array => !array.IsConstant,
        Sequence list => list.Items.Any(item => item is NdArray { IsConstant: false } or Sequence),
        _ => false,
    };

    private (Value, TextSpan) ValueOf(Frame top)
    {
        if (hasParameterX)
        {
            throw _graph.Error(default, "A parameter cannot be named x, which is the point.", "Rename the parameter, or write def f(v):.");
        }

        return top.Result is not null && top.Result != Value.None
            ? (top.Outcome(_graph), top.ReturnedBy!.Span)
            : throw _graph.Error(session.Script.End, "The expression has no result.", "End with a formula in x, such as cos(x).");
    }

    /// <summary>The first argument is the point. Any other has its default, or else the value of the parameter of its name.</summary>
    private (Value, TextSpan) Call(Closure function)
    {
        var (header, name, parameters, _) = function.Formula;
        if (parameters.Count == 0 || (hasParameterX && parameters[0].Name.Text == "x"))
        {
            throw _graph.Error(header, $"{name} needs an argument for the point, with a name that no parameter has.", "Write def f(v):.");
        }

        _graph.Branches.EndSetUp();
        List<Argument> arguments = [new(newPoint(), header)];
        foreach (var (other, _, _) in parameters.Skip(1).Where(parameter => parameter is { Default: null, Passing: <= Passing.Keyword }))
        {
            var given = (other.Text != "x" || hasParameterX ? session.Globals.Find(other.Text) : null)
                ?? throw _graph.Error(
                    other.Span, $"{name} is called with the point alone.", "Pass the others as parameters, or give them defaults.");
            arguments.Add(new Argument(given, other.Span, other.Text));
        }

        _graph.Focus(header, name);
        var frame = function.Run(arguments);
        return frame.Result is not null && frame.Result != Value.None
            ? (frame.Outcome(_graph), frame.ReturnedBy!.Span)
            : throw _graph.Error(header, $"{name} gives no result.", "End it with return and a formula.");
    }
}
