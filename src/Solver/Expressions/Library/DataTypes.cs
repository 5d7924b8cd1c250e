using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>The names of types. Narrower ones are left out, since they round or overflow in ways that a double does not.</summary>
internal static class DataTypes
{
    public const string Hint = "The types are float, int and bool. A float is a double.";

    /// <summary>The names of each kind, in the order of <see cref="Kind"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["bool bool_", "int int64 int_ intp", "float float64 double float_"];

    public static Kind? KindOf(Value type)
    {
        var name = (type as Builtin)?.Name ?? (type as TextValue)?.Text;
        var kind = Names.ToList().FindIndex(names => names.Split(' ').Contains(name));
        return kind >= 0 ? (Kind)kind : null;
    }
}
