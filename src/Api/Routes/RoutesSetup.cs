namespace LpService.Api.Routes;

internal static class RoutesSetup
{
    public static void MapJobs(this IEndpointRouteBuilder app)
    {
        var jobs = app.MapGroup("/v1/jobs").WithTags("Jobs").ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        SubmitRoute.Map(jobs);
        ListRoute.Map(jobs);
        var job = jobs.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        JobRoutes.Map(job);
        AnswerRoute.Map(job);
        ResultRoutes.Map(job);
        TraceRoute.Map(job);
        EventsRoute.Map(job);
    }
}
