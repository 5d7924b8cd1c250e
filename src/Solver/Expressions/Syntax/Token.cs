using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Syntax;

internal enum TokenKind
{
    Number,
    Name,

    /// <summary>A string. The token's text is one quotation mark and then the contents, so it never reads as a symbol.</summary>
    Text,

    /// <summary>An operator, a bracket, punctuation or a reserved word.</summary>
    Symbol,
    LineBreak,
    End,
}

/// <summary>A word of the language. A symbol's text is its usual spelling, so <c>^</c> reads as <c>**</c>.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, TextSpan Span)
{
    public bool EndsStatement => Kind is TokenKind.LineBreak or TokenKind.End || Text == ";";
}
