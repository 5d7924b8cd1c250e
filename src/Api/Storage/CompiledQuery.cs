using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace LpService.Api.Storage;

/// <summary>
/// A query that every job pays for. EF Core takes longer to recognise a LINQ expression than SQLite takes to run it, so this is compiled
/// once. A compiled query belongs to one model, and each engine has its own.
/// </summary>
internal sealed class CompiledQuery<TFirst, TSecond, TResult>(Expression<Func<JobsContext, TFirst, TSecond, TResult>> query)
{
    private readonly ConditionalWeakTable<IModel, Func<JobsContext, TFirst, TSecond, Task<TResult>>> _byModel = [];

    public Task<TResult> RunAsync(JobsContext tables, TFirst first, TSecond second) =>
        _byModel.GetValue(tables.Model, _ => EF.CompileAsyncQuery(query))(tables, first, second);
}

/// <inheritdoc cref="CompiledQuery{TFirst, TSecond, TResult}"/>
internal sealed class CompiledQuery<TArgument, TResult>(Expression<Func<JobsContext, TArgument, TResult>> query)
{
    private readonly ConditionalWeakTable<IModel, Func<JobsContext, TArgument, Task<TResult>>> _byModel = [];

    public Task<TResult> RunAsync(JobsContext tables, TArgument argument) =>
        _byModel.GetValue(tables.Model, _ => EF.CompileAsyncQuery(query))(tables, argument);
}
