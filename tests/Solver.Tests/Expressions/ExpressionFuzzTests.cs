using LpService.Solver.Expressions.Library;
using static LpService.Solver.Tests.ExpressionSamples;

namespace LpService.Solver.Tests;

/// <summary>Whatever the text, it is either refused with a place in it, or evaluates repeatably and can explain a NaN.</summary>
public class ExpressionFuzzTests
{
    private static readonly ExpressionLimits Limits = new() { MaxValues = 10_000 };
    private static readonly string[] Functions =
    [
        .. Catalog.Instance.PlainNames,
        .. Catalog.Instance.Paths.Where(path => path.Split('.') is ["numpy" or "scipy", ..]),
    ];

    private static readonly string[] Operators = "+ - * / ** @ % // < == & | and".Split(' ');
    private static readonly string[] Leaves =
        "x x x M A b alpha 0 1 2 -1 9 0.5 1e18 -1e308 inf nan None [] (2,3) (0,2) (x>0) x[:0] [M,M] range(3)".Split(' ');

    private static readonly string[] Pieces =
    [
        .. Operators, .. Leaves,
        .. "( ) [ ] { } , : ; = . .T np. def lambda return import if else for in is break += * ... \" not ~ # \\ ' <- axis=".Split(' '),
        .. "sum f(x) 1e _ α \n \r \t \0 \uFEFF \uD83D −".Split(' '),
    ];

    [Fact]
    public void Random_tokens_never_crash() =>
        Assert.InRange(CountAccepted(random => string.Join(Pick(random, ["", " "]), random.GetItems(Pieces, random.Next(8)))), 100, 10_000);

    [Fact]
    public void Random_formulas_never_crash() => Assert.InRange(CountAccepted(random => $"ravel({Formula(random, 3)})"), 1_000, 10_000);

    [Fact]
    public void Damaged_formulas_never_crash() => Assert.InRange(CountAccepted(Damaged), 100, 10_000);

    private static int CountAccepted(Func<Random, string> draw)
    {
        var (random, accepted) = (new Random(1), 0);
        for (var trial = 0; trial < 10_000; trial++)
        {
            var text = draw(random);
            var failure = Record.Exception(() => accepted += IsAccepted(text) ? 1 : 0);
            Assert.True(failure is null, $"{text}\n{failure}");
        }

        return accepted;
    }

    private static bool IsAccepted(string text)
    {
        try
        {
            var expression = Expression.CompileFeatures(text, X.Length, Parameters, Limits);
            var image = expression.At(X);
            Assert.Equal(image.All(double.IsFinite), expression.ExplainNonFinite(X) is null);
            expression.At(5, 6, 7);
            Assert.Equal(image, expression.At(X));
            return true;
        }
        catch (ExpressionException error)
        {
            Assert.InRange(error.Column, 1, text.Length + 1);
            return false;
        }
    }

    private static string Damaged(Random random)
    {
        var text = $"y = {Formula(random, 2)}\nravel(y)";
        var place = random.Next(text.Length);
        return text.Remove(place, random.Next(2)).Insert(place, Pick(random, Pieces));
    }

    private static string Formula(Random random, int depth)
    {
        return (depth == 0 ? 0 : random.Next(10)) switch
        {
            0 => Pick(random, Leaves),
            1 or 2 => $"({Part()} {Pick(random, Operators)} {Part()})",
            3 or 4 => $"{Pick(random, Functions)}({Part()})",
            5 or 6 => $"{Pick(random, Functions)}({Part()}, {Part()})",
            7 => $"{Pick(random, Functions)}({Part()}, {Part()}, {Part()})",
            8 => $"[{Part()}, {Part()}].T",
            _ => $"({Part()})[{Index()}{(random.Next(2) == 0 ? "" : $", {Index()}")}]",
        };

        string Part() => Formula(random, random.Next(depth));

        string Index() =>
            string.Join(':', random.GetItems(["", "", "0", "1", "-1", "2", "1e18", "-1e300", "None", "[1, 0]"], random.Next(1, 4)));
    }

    private static string Pick(Random random, string[] choices) => choices[random.Next(choices.Length)];
}
