using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>Puts in the returns that a formula may leave out.</summary>
internal static class Results
{
    /// <summary>
    /// The last statement gives the result. And a lone function that is never called and never returns takes the rest of the text
    /// as its body, which mends a paste that lost its indentation.
    /// </summary>
    public static List<Statement> Arrange(List<Statement> statements, IReadOnlySet<string> calledNames)
    {
        var places = Enumerable.Range(0, statements.Count).Where(i => statements[i] is Assignment { Value: FunctionFormula }).ToList();
        if (places is [var place] && statements[place] is Assignment { Value: FunctionFormula { Parameters.Count: 1 } function } definition
            && !calledNames.Contains(function.Name) && !Returns(function.Body))
        {
            var whole = function with { Body = Ended([.. function.Body, .. statements[(place + 1)..]]) };
            return [.. statements[..place], definition with { Value = whole }];
        }

        return Ended(statements);
    }

    private static bool Returns(List<Statement> block)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return block.Exists(statement => statement switch
        {
            Choice choice => Returns(choice.WhenTrue) || Returns(choice.WhenFalse),
            Loop loop => Returns(loop.Body),
            _ => statement is Return or Refusal,
        });
    }

    private static List<Statement> Ended(List<Statement> block)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return block.LastOrDefault() switch
        {
            BareFormula { Value: TextFormula or CallFormula { Target: NameFormula { Name: "print" } } } when block.Count > 1 =>
                Ended(block[..^1]),
            BareFormula last => [.. block[..^1], new Return(last.Span, last.Value)],
            Assignment { Targets: [NameFormula name], Value: not FunctionFormula and var value } =>
                [.. block, new Return(value.Span, name, true)],
            Update { Target: NameFormula name } last => [.. block, new Return(last.Span, name, IsImplied: true)],
            Choice last => [.. block[..^1], last with { WhenTrue = Ended(last.WhenTrue), WhenFalse = Ended(last.WhenFalse) }],
            _ => block,
        };
    }
}
