using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LpService.Api.Tests.Storage;

/// <summary>Looks behind the routes, at what a service has stored.</summary>
internal static class Tables
{
    public static Database GetDatabase(this TestService service) => service.Services.GetRequiredService<Database>();

    public static Task<int> CountAsync<T>(this TestService service, Func<JobsContext, IQueryable<T>> rows) =>
        service.GetDatabase().ReadAsync(tables => rows(tables).CountAsync());

    /// <summary>Every other row has a foreign key to its job's, so with the last job they are all gone.</summary>
    public static Task WaitForJobRowsAsync(this TestService service, int count) =>
        Eventually.TrueAsync(async () => await service.CountAsync(tables => tables.Jobs.IgnoreQueryFilters()) == count);
}
