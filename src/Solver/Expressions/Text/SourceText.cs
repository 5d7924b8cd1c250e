namespace LpService.Solver.Expressions.Text;

/// <summary>The characters from Start up to, but not including, End.</summary>
internal readonly record struct TextSpan(int Start, int End)
{
    public TextSpan Through(TextSpan last) => new(Start, last.End);
}

/// <summary>The text of an expression, which turns offsets into lines and columns.</summary>
internal sealed class SourceText(string text)
{
    public string Text => text;

    public static bool IsLineBreak(char character) => character is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    public (int Line, int Column) Locate(int offset)
    {
        var (line, lineStart) = (1, offset > 0 && text[0] == '\uFEFF' ? 1 : 0);
        for (var i = 0; i < offset; i++)
        {
            if (IsLineBreak(text[i]) && !text.AsSpan(i).StartsWith("\r\n"))
            {
                (line, lineStart) = (line + 1, i + 1);
            }
        }

        return (line, offset - lineStart + 1);
    }

    /// <summary>The column, from 1. Unlike <see cref="Locate"/>, it reads only one line.</summary>
    public int ColumnOf(int offset)
    {
        var start = offset;
        while (start > 0 && !IsLineBreak(text[start - 1]) && (start > 1 || text[0] != '\uFEFF'))
        {
            start--;
        }

        return offset - start + 1;
    }

    public string Quote(TextSpan span) => Phrase.Quote(text.AsSpan(span.Start..span.End));

    public ExpressionException Error(TextSpan at, string reason, string? hint = null, string? limit = null)
    {
        var (line, column) = Locate(at.Start);
        return new ExpressionException(line, column, reason, hint) { Limit = limit };
    }
}
