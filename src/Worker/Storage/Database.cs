using System.Data.Common;

namespace EpiNet.Worker.Storage;

/// <summary>The store cannot be read or written. The message names it and the cause.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : IOException(message, cause)
{
    /// <summary>Whether waiting may be enough, as when a server is starting.</summary>
    public bool MayPass => IsPassing(InnerException);

    /// <summary>Whether the database answers, but with bytes other than those stored.</summary>
    public bool IsDamage { get; init; }

    /// <summary>Of several hosts each has its own fault, and during a failover none may be the primary.</summary>
    private static bool IsPassing(Exception? error) =>
        error switch
        {
            DbException { IsTransient: true } or System.Net.Sockets.SocketException or TimeoutException => true,
            DbException { InnerException: AggregateException hosts } => hosts.InnerExceptions.Any(IsPassing),
            DbException => error.Message.StartsWith("No suitable host", StringComparison.Ordinal),
            _ => false,
        };
}

/// <summary>All that differs between SQLite and PostgreSQL. The tables and every query are the same on both.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>For messages, so without a password.</summary>
    public abstract string Description { get; }

    /// <summary>False if nothing was ever stored here and looking would create a file.</summary>
    public virtual bool Exists => true;

    /// <exception cref="StoreException">The database failed.</exception>
    public T Read<T>(Func<Session, T> work) =>
        Guarded(() =>
        {
            using var connection = Open();
            return work(new Session(connection, transaction: null));
        });

    /// <summary>All of the work or none of it.</summary>
    /// <exception cref="StoreException">The database failed.</exception>
    public T Write<T>(Func<Session, T> work) =>
        Guarded(() =>
        {
            using var connection = Open();
            using var transaction = connection.BeginTransaction();
            var result = work(new Session(connection, transaction));
            transaction.Commit();
            Committed(connection);
            return result;
        });

    public void Write(Action<Session> work) =>
        Write(session =>
        {
            work(session);
            return true;
        });

    /// <summary>
    /// The right to run a jurisdiction's cycle, or null while another has it. It ends with its holder, however that
    /// ends.
    /// </summary>
    /// <exception cref="StoreException">The database failed.</exception>
    public IDisposable? TryLock(string name) => Guarded(() => Lock(name));

    /// <summary>0 for an empty database.</summary>
    public abstract long Version(Session session);

    /// <summary>Makes other processes that want to change the schema wait for the end of this transaction.</summary>
    public abstract void BeginMigration(Session session);

    public abstract void SetVersion(Session session, int version);

    public abstract void Dispose();

    protected abstract DbConnection Open();

    protected virtual void Committed(DbConnection connection) { }

    protected abstract IDisposable? Lock(string name);

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error
                    is DbException
                        or UnauthorizedAccessException
                        or System.Net.Sockets.SocketException
                        or (IOException and not StoreException)
            )
        {
            // Of several hosts, the first one's fault says more than that none would do.
            var cause = (error.InnerException as AggregateException)?.InnerException ?? error;
            throw new StoreException(
                $"The store ({Description}) failed: {cause.Message.ReplaceLineEndings(" ").TrimEnd('.')}.",
                error
            );
        }
    }
}
