using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace PmtuFleet.Server.Storage.Postgres;

/// <summary>
/// PostgreSQL's text cannot hold U+0000. One in an agent's event would fail its batch for ever, so it becomes U+FFFD.
/// </summary>
internal sealed class NulReplacer : DbCommandInterceptor
{
    public static NulReplacer Instance { get; } = new();

    public static object Clean(object value) => value is string text ? text.Replace('\0', '\uFFFD') : value;

    public override DbCommand CommandInitialized(CommandEndEventData eventData, DbCommand result) => Clean(result);

    // Saving changes fills in a command after it has been announced.
    public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
        DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result,
        CancellationToken cancellationToken = default)
    {
        Clean(command);
        return new(result);
    }

    private static DbCommand Clean(DbCommand command)
    {
        foreach (DbParameter parameter in command.Parameters)
        {
            parameter.Value = parameter.Value switch
            {
                string text => Clean(text),
                IEnumerable<string> texts => texts.Select(text => (string)Clean(text)).ToList(),
                var other => other,
            };
        }

        return command;
    }
}
