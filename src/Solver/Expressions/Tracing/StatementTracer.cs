using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>
/// Runs the statements of one call. After a return, break or continue that depends on x, what follows is compiled as the other side
/// of a branch on whether control has left.
/// </summary>
internal sealed class StatementTracer(Session session, Frame frame)
{
    private readonly GraphBuilder _graph = session.Graph;

    public FormulaTracer Formulas { get; } = new(session, frame.Scope);

    public void Run(List<Statement> block, int from = 0)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        for (var i = from; i < block.Count; i++)
        {
            if (frame.Exits.Turn is not null)
            {
                var rest = i;
                UnlessLeft(() => Run(block, rest));
                return;
            }

            _graph.Budget.SpendSteps(1, block[i].Span);
            Run(block[i]);
        }
    }

    private void Run(Statement statement)
    {
        switch (statement)
        {
            case Assignment(_, var targets, var formula):
                var value = Formulas.TraceArgument(formula);
                targets.ForEach(target => Targets.Assign(Formulas, target, value));
                break;
            case Update update:
                Targets.Update(Formulas, update);
                break;
            case BareFormula bare:
                RunBare(bare.Value);
                break;
            case Return leave:
                frame.Result = leave.Value is null ? Value.None : Formulas.Trace(leave.Value);
                frame.ReturnedBy = leave;
                frame.Exits = new Exits(_graph.Number(1), _graph.Number(1), _graph.Number(1));
                break;
            case Raise raise:
                session.Raise(raise.Span);
                frame.Exits = new Exits(_graph.Number(1), _graph.Number(1), _graph.Number(1));
                break;
            case Jump jump:
                frame.Exits = new Exits(null, jump.LeavesLoop ? _graph.Number(1) : null, _graph.Number(1));
                break;
            case Choice choice:
                RunChoice(choice);
                break;
            case Loop loop:
                RunLoop(loop);
                break;
            case Import import:
                session.Import(import);
                break;
            case Assertion assertion when _graph.Constants.Peek(Formulas.Condition(assertion.Condition)) is [0]:
                throw _graph.Error(assertion.Span, $"The assertion {_graph.Source.Quote(assertion.Condition.Span)} fails.");
            case Refusal refusal:
                throw _graph.Error(refusal.Span, refusal.Reason, refusal.Hint);
        }
    }

    /// <summary>
    /// A value that is thrown away is usually a broken line. A call may be made for what it changes, and print does nothing.
    /// </summary>
    private void RunBare(Formula formula)
    {
        if (formula is TextFormula
            || (formula is CallFormula { Target: NameFormula { Name: "print" } } && frame.Scope.Find("print") is null))
        {
            return;
        }

        var isForEffect = formula is CallFormula call && (call.Arguments.Exists(argument => argument.Keyword == "out")
            || (call.Target is NameFormula name && frame.Scope.Find(name.Name) is Closure));
        if (Formulas.Trace(formula) != Value.None && !isForEffect)
        {
            throw _graph.Error(
                formula.Span,
                $"The value of {_graph.Source.Quote(formula.Span)} is not used, because more follows it.",
                "Name it with 'name = ...'. To continue a line, end it with the operator. A vector is [a, b].");
        }
    }

    private void RunChoice(Choice choice)
    {
        var condition = Formulas.Condition(choice.Condition);
        if (_graph.Constants.TryDecide(condition) is [var known])
        {
            Run(known != 0 ? choice.WhenTrue : choice.WhenFalse);
        }
        else
        {
            Branch(condition, () => Run(choice.WhenTrue), () => Run(choice.WhenFalse));
        }
    }

    private void RunLoop(Loop loop)
    {
        foreach (var item in Formulas.Items(loop.Items))
        {
            UnlessLeft(() =>
            {
                Targets.Assign(Formulas, loop.Target, new Argument(item, loop.Items.Span));
                Run(loop.Body);
            });
            frame.Exits = frame.Exits with { Turn = frame.Exits.Loop };
            if (frame.Exits.Loop?.Number == 1)
            {
                break;
            }
        }

        var returned = frame.Exits.Function;
        frame.Exits = new Exits(returned, returned, returned);
    }

    private void UnlessLeft(Action trace)
    {
        var (function, loop, turn) = frame.Exits;
        if (turn is null)
        {
            trace();
        }
        else if (turn.Number != 1)
        {
            Branch(turn, () => frame.Exits = new Exits(Given(function), Given(loop), Given(turn)), TraceAfresh);
        }

        Node? Given(Node? exit) => exit == turn ? _graph.Number(1) : exit;

        void TraceAfresh()
        {
            frame.Exits = default;
            frame.Result = null;
            trace();
        }
    }

    private void Branch(Node condition, Action whenTrue, Action whenFalse)
    {
        var before = Capture();
        State first = default, second = default;
        var origin = _graph.Origin;
        Merging.Both(_graph, condition, () => first = Side(whenTrue), () => second = Side(whenFalse));
        _graph.Focus(origin.Span, origin.Name);

        // The names of a side that has returned are never read again.
        frame.Scope.Names = (first.Exits.Function?.Number, second.Exits.Function?.Number) switch
        {
            (1, _) => second.Names,
            (_, 1) => first.Names,
            _ => first.Names.Keys.Union(second.Names.Keys).ToDictionary(
                name => name, name => Merging.Merge(
                    _graph, condition, first.Names.GetValueOrDefault(name), second.Names.GetValueOrDefault(name))),
        };
        frame.Result = first.Result is null || second.Result is null
            ? first.Result ?? second.Result
            : Merging.Merge(_graph, condition, first.Result, second.Result);
        frame.Exits = new Exits(
            Either(
                first.Exits.Function,
                second.Exits.Function), Either(first.Exits.Loop, second.Exits.Loop), Either(first.Exits.Turn, second.Exits.Turn));

        State Side(Action trace)
        {
            _graph.SpendSteps(1 + (before.Names.Count / Value.CopiesPerStep));
            frame.Scope.Names = new(before.Names);
            frame.Exits = before.Exits;
            frame.Result = before.Result;
            trace();
            return Capture();
        }

        Node? Either(Node? a, Node? b) => (a, b) switch
        {
            (null, null) => null,
            ({ Number: 1 }, null) => condition,
            _ => _graph.Choose(condition, a ?? _graph.Number(0), b ?? _graph.Number(0)),
        };
    }

    private State Capture() => new(frame.Scope.Names, frame.Exits, frame.Result);

    private readonly record struct State(Dictionary<string, Value> Names, Exits Exits, Value? Result);
}
