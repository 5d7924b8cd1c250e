using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Tests;

public class EvaluationHistoryTests
{
    [Fact]
    public void It_finds_what_it_holds_and_forgets_the_oldest_when_full()
    {
        var (history, evaluation) = (new EvaluationHistory(3000), new Evaluation(3000));
        for (var k = 0; k < 1000; k++)
        {
            (evaluation.Point[7], evaluation.Image[0]) = (k, -k);
            history.Add(evaluation);
        }

        Assert.InRange(history.Oldest, 1, 900);
        foreach (var k in Enumerable.Range(0, 1001))
        {
            (evaluation.Point[7], evaluation.Point[0]) = (k, -0.0);
            Assert.Equal(k >= history.Oldest && k < 1000 ? k : -1, history.Find(evaluation.Point));
        }

        Assert.Equal(-999, history.Image(999)[0]);
    }
}
