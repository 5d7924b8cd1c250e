namespace LpService.Solver.Tests;

/// <summary>Whole programs give NumPy's values, and derivatives that agree with differences.</summary>
public class NumPyProgramTests
{
    private static readonly NumPyPrograms NumPy = NumPyPrograms.Instance;

    public static TheoryData<int> CorpusNumbers => [.. Enumerable.Range(0, NumPy.Corpus.Length)];

    [Theory]
    [MemberData(nameof(CorpusNumbers))]
    public void A_realistic_program_has_NumPys_value_and_the_right_derivative(int number)
    {
        var expression = NumPy.Compile(NumPy.Corpus[number].Text);

        Assert.Null(NumPy.Corpus[number].Disagreement(expression.At(NumPy.X), 1e-12));
        Assert.Null(DerivativeCheck.Disagreement(expression, NumPy.X, out var compared));
        Assert.InRange(compared, expression.OutputLength / 3, expression.OutputLength);
    }

    [Fact]
    public void A_random_program_has_NumPys_value_and_the_right_derivative_or_is_refused()
    {
        var refused = 0;
        foreach (var program in NumPy.Random)
        {
            try
            {
                var expression = NumPy.Compile(program.Text);
                Assert.Null(program.Disagreement(expression.At(NumPy.X), 1e-9));
                Assert.Null(DerivativeCheck.Disagreement(expression, NumPy.X, out _));
            }
            catch (ExpressionException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 0, NumPy.Random.Length / 5);
    }
}
