using System.Globalization;
using System.Text;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>Cuts text into tokens, on demand. As in Python, a line break inside brackets or after a backslash is only a space.</summary>
internal sealed class Lexer
{
    private const int TabWidth = 8;

    private readonly SourceText _source;
    private readonly string _text;
    private int _openBrackets, _lineStart;

    public Lexer(SourceText source)
    {
        (_source, _text) = (source, source.Text);
        Current = Scan(0);
    }

    public Token Current { get; private set; }

    public Token Previous { get; private set; }

    /// <summary>How far the line of the current token is indented. A tab moves to the next multiple of 8, as in Python.</summary>
    public int Indentation
    {
        get
        {
            var width = 0;
            foreach (var blank in _text.AsSpan(_lineStart..Current.Span.Start))
            {
                if (!char.IsWhiteSpace(blank) && !IsInvisible(blank))
                {
                    break;
                }

                width += blank == '\t' ? TabWidth - (width % TabWidth) : (IsInvisible(blank) ? 0 : 1);
            }

            return width;
        }
    }

    /// <summary>Moves on, and returns the token that was current.</summary>
    public Token Take()
    {
        _openBrackets += Current.Text switch { "(" or "[" or "{" => 1, ")" or "]" or "}" => -1, _ => 0 };
        _lineStart = Current.Kind == TokenKind.LineBreak ? Current.Span.End : _lineStart;
        (Previous, Current) = (Current, After(Current));
        return Previous;
    }

    public bool TakeIf(string text)
    {
        var found = Current.Text == text;
        if (found)
        {
            Take();
        }

        return found;
    }

    public Token Expect(string text) =>
        Current.Text == text ? Take() : throw _source.Error(Current.Span, $"Expected '{text}' here.", SyntaxHints.For(Previous, Current));

    /// <summary>Looks ahead without moving.</summary>
    public Token After(Token token) => Scan(token.Span.End);

    public ExpressionException Unexpected() => _source.Error(
        Current.Span,
        Current.EndsStatement ? "The statement ends too early." : $"Unexpected {_source.Quote(Current.Span)}.",
        SyntaxHints.For(Previous, Current));

    private static bool IsInvisible(char character) => character is '\uFEFF' or '\u200B' or '\u2060';

    private static bool IsNameStart(char character) => char.IsLetter(character) || character == '_';

    private static bool IsNamePart(char character) =>
        IsNameStart(character) || char.IsDigit(character) || char.GetUnicodeCategory(character) == UnicodeCategory.NonSpacingMark;

    private char At(int offset) => offset < _text.Length ? _text[offset] : '\0';

    private Token Scan(int from)
    {
        var start = SkipBlanks(from);
        if (start == _text.Length)
        {
            return new Token(TokenKind.End, "", new TextSpan(from, from));
        }

        var first = _text[start];
        if (SourceText.IsLineBreak(first))
        {
            return new Token(TokenKind.LineBreak, "\n", new TextSpan(start, start + 1));
        }

        if (ScanText(start) is { } text)
        {
            return text;
        }

        var isNumber = char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(At(start + 1)));
        return isNumber ? ScanNumber(start) : IsNameStart(first) ? ScanName(start) : ScanSymbol(start);
    }

    private int SkipBlanks(int offset)
    {
        for (var inComment = false; offset < _text.Length; offset++)
        {
            var character = _text[offset];
            if (SourceText.IsLineBreak(character))
            {
                inComment = false;
                if (_openBrackets == 0)
                {
                    break;
                }
            }
            else if (inComment || character == '#')
            {
                inComment = true;
            }
            else if (character == '\\' && SourceText.IsLineBreak(At(offset + 1)))
            {
                offset += _text.AsSpan(offset + 1).StartsWith("\r\n") ? 2 : 1;
            }
            else if (!char.IsWhiteSpace(character) && !IsInvisible(character))
            {
                break;
            }
        }

        return offset;
    }

    /// <summary>A string, if one starts here and is closed. A mark straight after a value is MATLAB's transpose.</summary>
    private Token? ScanText(int start)
    {
        var open = At(start) is 'r' or 'f' ? start + 1 : start;
        var mark = At(open);
        if (mark is not ('"' or '\'') || (start > 0 && (IsNamePart(_text[start - 1]) || _text[start - 1] is ')' or ']')))
        {
            return null;
        }

        var marks = new string(mark, At(open + 1) == mark && At(open + 2) == mark ? 3 : 1);
        for (var end = open + marks.Length; end < _text.Length && (marks.Length > 1 || !SourceText.IsLineBreak(_text[end])); end++)
        {
            if (_text.AsSpan(end).StartsWith(marks))
            {
                return new Token(TokenKind.Text, '"' + _text[(open + marks.Length)..end], new TextSpan(start, end + marks.Length));
            }

            end += _text[end] == '\\' ? 1 : 0;
        }

        return null;
    }

    private Token ScanNumber(int start)
    {
        var end = SkipDigits(start);
        end = At(end) == '.' ? SkipDigits(end + 1) : end;
        if (At(end) is 'e' or 'E')
        {
            var digits = end + (At(end + 1) is '+' or '-' or '−' or '–' ? 2 : 1);
            end = char.IsAsciiDigit(At(digits)) ? SkipDigits(digits) : end;
        }

        var plain = _text[start..end].Replace("_", "", StringComparison.Ordinal).Replace('−', '-').Replace('–', '-');
        return new Token(TokenKind.Number, plain, new TextSpan(start, end));
    }

    private int SkipDigits(int offset)
    {
        while (char.IsAsciiDigit(At(offset)))
        {
            offset += At(offset + 1) == '_' && char.IsAsciiDigit(At(offset + 2)) ? 2 : 1;
        }

        return offset;
    }

    private Token ScanName(int start)
    {
        var end = start;
        while (IsNamePart(At(end)))
        {
            end++;
        }

        var name = _text[start..end];
        var reserved = name is "and" or "or" or "not" or "if" or "else" or "elif" or "for" or "while";
        return new Token(reserved ? TokenKind.Symbol : TokenKind.Name, name, new TextSpan(start, end));
    }

    private Token ScanSymbol(int start)
    {
        if (_text.AsSpan(start, Math.Min(3, _text.Length - start)) is ("**=" or "//=" or "...") and var triple)
        {
            return new Token(TokenKind.Symbol, triple.ToString(), new TextSpan(start, start + 3));
        }

        var pair = _text.AsSpan(start, Math.Min(2, _text.Length - start));
        if (pair is "**" or "//" or "<=" or ">=" or "==" or "!=" or "+=" or "-=" or "*=" or "/=" or "&&" or "||" or "~=" or "%*"
            or "%=" or "@=" or "&=" or "|=" or ":=" or "<<" or ">>" or ".*" or "./" or ".^")
        {
            return new Token(TokenKind.Symbol, pair.ToString(), new TextSpan(start, start + 2));
        }

        var span = new TextSpan(start, start + 1);
        var symbol = _text[start] switch
        {
            '-' or '−' or '–' or '—' or '‐' or '‑' => "-",
            '*' or '×' or '·' or '⋅' or '∗' => "*",
            '/' or '÷' => "/",
            '^' => "**",
            '≤' => "<=",
            '≥' => ">=",
            '≠' => "!=",
            var other when "+%@&|~<>=()[]{},:;.".Contains(other, StringComparison.Ordinal) => other.ToString(),
            _ => throw StrayCharacter(span),
        };
        return new Token(TokenKind.Symbol, symbol, span);
    }

    private ExpressionException StrayCharacter(TextSpan span)
    {
        var character = _text[span.Start];
        var visible = char.IsPunctuation(character) || char.IsSymbol(character) || char.IsNumber(character);
        var code = Rune.TryGetRuneAt(_text, span.Start, out var rune) ? rune.Value : character;
        var shown = visible ? $"{character} (U+{code:X4})" : $"U+{code:X4}";
        return _source.Error(span, $"The character {shown} has no meaning here.", SyntaxHints.For(character));
    }
}
