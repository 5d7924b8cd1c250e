using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>Reads an import. What it does not understand it passes over, so an unknown name is refused only where it is used.</summary>
internal static class Imports
{
    public static IEnumerable<Import> Read(TextSpan span, List<Token> statement)
    {
        var words = statement.Select(token => token.Text).Where(word => word is not ("(" or ")")).ToList();
        var start = words.IndexOf("import");
        var module = start > 0 ? string.Concat(words[1..start]) : null;
        foreach (var item in string.Join(' ', words[(start + 1)..]).Replace(" . ", ".", StringComparison.Ordinal).Split(','))
        {
            if (item.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ([_] or [_, "as", _]) and var parts)
            {
                yield return new Import(span, module ?? parts[0], module is null ? null : parts[0], parts.Length > 1 ? parts[2] : null);
            }
        }
    }
}
