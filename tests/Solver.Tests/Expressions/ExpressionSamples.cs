namespace LpService.Solver.Tests;

/// <summary>A small setting shared by the expression tests: d = 3, with a few parameters.</summary>
internal static class ExpressionSamples
{
    public static readonly double[] X = [-1, 1, 2];

    public static readonly Dictionary<string, Parameter> Parameters = new()
    {
        ["M"] = Parameter.Matrix([[0, 1, 0], [0, 0, 1], [1, 0, 0]]),
        ["A"] = Parameter.Matrix([[1, 2, 3], [4, 5, 6]]),
        ["b"] = Parameter.Vector([10, 20, 30]),
        ["alpha"] = 0.25,
        ["lambda"] = 0.5,
    };

    public static Expression Compile(string text, ExpressionLimits? limits = null) =>
        Expression.Compile(text, X.Length, Parameters, limits);

    public static ExpressionException Refusal(string text, ExpressionLimits? limits = null) =>
        Assert.Throws<ExpressionException>(() => Compile(text, limits));

    public static double[] At(this Expression expression, params double[] x)
    {
        var image = new double[expression.OutputLength];
        expression.Evaluate(x, image, CancellationToken.None);
        return image;
    }

    public static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));
}
