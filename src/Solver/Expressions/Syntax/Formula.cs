using LpService.Solver.Expressions.Shapes;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>A node of the syntax tree.</summary>
internal abstract record Formula(TextSpan Span);

internal sealed record NumberFormula(TextSpan Span, double Value) : Formula(Span);

/// <summary>A name. One with a prefix such as <c>np.</c> is built in, whatever the user has defined.</summary>
internal sealed record NameFormula(TextSpan Span, string Name, bool HasPrefix = false) : Formula(Span);

/// <summary>The argument of <c>def f(v):</c> or <c>lambda v:</c>, which is the point whatever x has been set to.</summary>
internal sealed record PointFormula(TextSpan Span) : Formula(Span);

internal sealed record UnaryFormula(TextSpan Span, string Operator, Formula Operand) : Formula(Span);

/// <summary>Binary operators applied from left to right. They form a list, so that a long sum is not a deep tree.</summary>
internal sealed record ChainFormula(TextSpan Span, Formula First, List<(Token Operator, Formula Right)> Links) : Formula(Span);

/// <summary><c>[a, b]</c> or <c>(a, b)</c>.</summary>
internal sealed record ListFormula(TextSpan Span, List<Formula> Items) : Formula(Span);

/// <summary><c>(a)</c>.</summary>
internal sealed record GroupFormula(TextSpan Span, Formula Inner) : Formula(Span);

internal sealed record CallFormula(TextSpan Span, Formula Target, List<(string? Keyword, Formula Value)> Arguments) : Formula(Span);

internal sealed record MemberFormula(TextSpan Span, Formula Target, Token Member) : Formula(Span);

internal sealed record IndexFormula(TextSpan Span, Formula Target, List<Formula> Indices) : Formula(Span);

internal sealed record SliceFormula(TextSpan Span, Formula? Start, Formula? Stop, Formula? Step) : Formula(Span);

/// <summary><c>a = value</c>, or <c>a, b = value</c>.</summary>
internal sealed record Assignment(List<Token> Names, Formula Value);

/// <summary>A whole expression: assignments, then the result.</summary>
internal sealed record Script(List<Assignment> Assignments, Formula Result);
