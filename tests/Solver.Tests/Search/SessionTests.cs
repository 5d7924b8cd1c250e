namespace LpService.Solver.Tests;

public class SessionTests
{
    private static readonly Problem Orbit = KnownMaps.Named("orbit", 3, 4);
    private static readonly Problem Untold = new(Orbit.Domain) { Norm = Orbit.Norm };

    [Fact]
    public async Task Asking_and_telling_on_any_thread_takes_the_steps_of_a_solve()
    {
        var recorder = new Recorder();
        var solved = FixedPoint.Solve(Orbit with { Map = Map.From(x => Orbit.Map.At(x)) }, new() { Observer = recorder });
        using var session = FixedPoint.Begin(Untold);
        List<double[]> asked = [];

        while (await Task.Run(() => session.Ask()) is { } x)
        {
            Assert.Equal(x, session.Ask());
            asked.Add(x);
            session.Tell(Orbit.Map.At(x));
        }

        Assert.Equal(recorder.Steps.Select(step => step.Point), asked);
        Assert.Equal(solved.Summary, session.Finish().Summary);
        Assert.Equal(asked.Count, session.Evaluations);
    }

    [Fact]
    public void Waiting_for_an_answer_does_not_count_towards_the_time_limit()
    {
        var clock = new ManualClock();
        using var session = FixedPoint.Begin(Untold, new() { Clock = clock, TimeLimit = TimeSpan.FromHours(1) });

        while (session.Ask() is { } x)
        {
            clock.Hours += 24;
            session.Tell(Orbit.Map.At(x));
        }

        Claims.IsSolved(Orbit, session.Finish(), 1e-10);
    }

    [Fact]
    public void Finishing_early_cancels_and_keeps_the_best_point()
    {
        using var session = FixedPoint.Begin(Untold);
        var x = session.Ask()!;
        session.Tell(Orbit.Map.At(x));

        var result = session.Finish();

        Assert.Equal(StopReason.Cancelled, result.StopReason);
        Assert.Equal(x, result.Point);
        Assert.Null(session.Ask());
    }

    [Fact]
    public void An_answer_needs_a_question_and_the_right_length()
    {
        using var session = FixedPoint.Begin(Untold);

        Assert.Throws<InvalidOperationException>(() => session.Tell([0, 0, 0]));
        var x = session.Ask();
        Assert.Throws<ArgumentOutOfRangeException>(() => session.Tell([0, 0]));
        Assert.Equal(x, session.Ask());
    }

    [Fact]
    public void An_expected_fixed_point_depends_on_its_tolerance_only_for_the_closing_evaluation()
    {
        var problem = KnownMaps.Make("where(roll(x, 1) > [0.3, -0.2], [-1, 1], [1, -1])", 2, new()) with
        {
            Operators = OperatorSet.Polynomial(1),
        };
        Recorder loose = new(), tight = new();

        var result = FixedPoint.Solve(problem, new() { Tolerance = 1e-2, Observer = loose });
        FixedPoint.Solve(problem, new() { Tolerance = 1e-9, Observer = tight });

        var searched = loose.Steps.Count - 1;
        Assert.Equal(result.Point, loose.Steps[^1].Point);
        Assert.True(tight.Steps.Count > loose.Steps.Count);
        Assert.Equal(loose.Steps.Take(searched).Select(step => step.Point), tight.Steps.Take(searched).Select(step => step.Point));
    }
}
