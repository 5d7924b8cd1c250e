using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>A node of the syntax tree that has a value.</summary>
internal abstract record Formula(TextSpan Span);

/// <summary>A number, which is an integer if it was written with no point and no exponent.</summary>
internal sealed record NumberFormula(TextSpan Span, double Value, bool IsInteger) : Formula(Span);

/// <summary>A number such as 5j, which can only count the points of a range in mgrid and its kin.</summary>
internal sealed record ImaginaryFormula(TextSpan Span, NumberFormula Factor) : Formula(Span);

internal sealed record TextFormula(TextSpan Span, string Text) : Formula(Span);

internal sealed record NameFormula(TextSpan Span, string Name) : Formula(Span);

internal sealed record UnaryFormula(TextSpan Span, string Operator, Formula Operand) : Formula(Span);

/// <summary>Binary operators applied from left to right. They form a list, so that a long sum is not a deep tree.</summary>
internal sealed record ChainFormula(TextSpan Span, Formula First, List<(Token Operator, Formula Right)> Links) : Formula(Span);

/// <summary><c>a if condition else b</c>.</summary>
internal sealed record ConditionalFormula(TextSpan Span, Formula Condition, Formula WhenTrue, Formula WhenFalse) : Formula(Span);

/// <summary><c>[a, b]</c> or <c>(a, b)</c>.</summary>
internal sealed record ListFormula(TextSpan Span, List<Formula> Items, bool IsTuple) : Formula(Span);

/// <summary><c>{key: value}</c>, as a list or a comprehension of pairs.</summary>
internal sealed record DictionaryFormula(TextSpan Span, Formula Pairs) : Formula(Span);

/// <summary><c>*a</c>, in a list, a call or the target of an assignment.</summary>
internal sealed record StarredFormula(TextSpan Span, Formula Inner) : Formula(Span);

/// <summary><c>[item for target in items if condition]</c>, or a generator.</summary>
internal sealed record ComprehensionFormula(TextSpan Span, Formula Item, List<Clause> Clauses, bool IsGenerator) : Formula(Span);

/// <summary><c>for Target in Value</c>, or with no target, <c>if Value</c>.</summary>
internal sealed record Clause(Formula? Target, Formula Value);

/// <summary><c>(a)</c>.</summary>
internal sealed record GroupFormula(TextSpan Span, Formula Inner) : Formula(Span);

/// <summary>A call. The keyword of <c>**options</c> is "**".</summary>
internal sealed record CallFormula(TextSpan Span, Formula Target, List<(string? Keyword, Formula Value)> Arguments) : Formula(Span);

internal sealed record MemberFormula(TextSpan Span, Formula Target, Token Member) : Formula(Span);

internal sealed record IndexFormula(TextSpan Span, Formula Target, List<Formula> Indices) : Formula(Span);

internal sealed record SliceFormula(TextSpan Span, Formula? Start, Formula? Stop, Formula? Step) : Formula(Span);

/// <summary>A lambda, or what a def assigns to its name. Its span is its header.</summary>
internal sealed record FunctionFormula(TextSpan Span, string Name, List<Formal> Parameters, List<Statement> Body) : Formula(Span);

/// <summary>A parameter in the header of a function.</summary>
internal sealed record Formal(Token Name, Formula? Default, Passing Passing);

internal enum Passing
{
    PositionOrKeyword,
    Keyword,

    /// <summary><c>*args</c>.</summary>
    OtherPositions,

    /// <summary><c>**kwargs</c>.</summary>
    OtherKeywords,
}

internal abstract record Statement(TextSpan Span);

/// <summary><c>a = b = value</c>. A target is a name, an index, or a list of targets.</summary>
internal sealed record Assignment(TextSpan Span, List<Formula> Targets, Formula Value) : Statement(Span);

/// <summary><c>target += value</c> and the like. The operator is without its =.</summary>
internal sealed record Update(TextSpan Span, Formula Target, Token Operator, Formula Value) : Statement(Span);

/// <summary>A formula that stands alone: a docstring, or a call that changes something.</summary>
internal sealed record BareFormula(Formula Value) : Statement(Value.Span);

/// <summary>A return. It is implied if it gives the value of a final assignment, as in the equation x = cos(x).</summary>
internal sealed record Return(TextSpan Span, Formula? Value, bool IsImplied = false) : Statement(Span);

/// <summary>An if. An elif is an if within the else.</summary>
internal sealed record Choice(TextSpan Span, Formula Condition, List<Statement> WhenTrue, List<Statement> WhenFalse) : Statement(Span);

internal sealed record Loop(TextSpan Span, Formula Target, Formula Items, List<Statement> Body) : Statement(Span);

/// <summary>A break, or a continue.</summary>
internal sealed record Jump(TextSpan Span, bool LeavesLoop) : Statement(Span);

/// <summary><c>import Module as Alias</c>, or with a member, <c>from Module import Member as Alias</c>.</summary>
internal sealed record Import(TextSpan Span, string Module, string? Member, string? Alias) : Statement(Span);

internal sealed record Assertion(TextSpan Span, Formula Condition) : Statement(Span);

internal sealed record Raise(TextSpan Span) : Statement(Span);

/// <summary>A statement that the language lacks. It is refused only if it is reached.</summary>
internal sealed record Refusal(TextSpan Span, string Reason, string Hint) : Statement(Span);

/// <summary>A whole expression. Its result is what it returns, or else a function that it defines.</summary>
/// <param name="Statements">The statements, with a return in place of a final formula.</param>
/// <param name="End">The end of the text.</param>
/// <param name="HasDef">Whether it has a def, so that integer parameters stay integers.</param>
/// <param name="IsProgram">Whether it has loops, branches, changes in place or several functions, and so is more than a formula.</param>
internal sealed record Script(List<Statement> Statements, TextSpan End, bool HasDef, bool IsProgram)
{
    /// <summary>Whether it is Python as written, so that Python's meaning holds where a plain formula has another.</summary>
    public bool IsPython => HasDef && (IsProgram || Statements.Exists(statement => statement is Import));
}
