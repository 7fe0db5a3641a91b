using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using Bellwether.Core;

namespace Bellwether.Storage.Backends;

internal static class Stores
{
    public const string Variable = "BELLWETHER_STORE";
    public const string DefaultFolder = ".bellwether";

    /// <summary>
    /// Opens a connection string, an account's address (<c>https://NAME.blob.core.windows.net</c>), or else a folder.
    /// </summary>
    /// <param name="environment">
    /// Looks up a variable. It says whether the process runs in Azure, and under which identity.
    /// </param>
    public static IStore Open(string location, Func<string, string?> environment)
    {
        if (!IsAzure(location))
        {
            return File.Exists(location)
                ? throw BellwetherException.WrongCall("store", $"The store must be a folder, and {location} is a file.")
                : new EmbeddedStore(location);
        }

        var (tables, blobs) = (Quiet(new TableClientOptions()), Quiet(new BlobClientOptions()));
        return new AzureStore(
            Connect<TableServiceClient>(
                location,
                "table",
                text => new(text, tables),
                address => new(address, CredentialFrom(environment), tables)
            ),
            Connect<BlobServiceClient>(
                location,
                "blob",
                text => new(text, blobs),
                address => new(address, CredentialFrom(environment), blobs)
            )
        );
    }

    /// <summary>The job queue of an Azure store; null for a folder, which has none.</summary>
    public static AzureJobQueue? OpenQueue(
        string location,
        Func<string, string?> environment,
        string name = AzureJobQueue.Name
    )
    {
        var options = Quiet(AzureJobQueue.Options());
        return IsAzure(location)
            ? new AzureJobQueue(
                Connect<QueueServiceClient>(
                    location,
                    "queue",
                    text => new(text, options),
                    address => new(address, CredentialFrom(environment), options)
                ),
                name
            )
            : null;
    }

    /// <summary>Whether an exception is the storage's failure, and no fault in the program.</summary>
    public static bool IsOutage(Exception fault) =>
        fault
            is Azure.RequestFailedException
                or AuthenticationFailedException
                or Microsoft.Data.Sqlite.SqliteException
                or IOException
                or UnauthorizedAccessException
        || (fault is AggregateException { InnerException: { } first } && IsOutage(first));

    private static bool IsConnectionString(string location) =>
        location.Contains("AccountName=")
        || location.Contains("Endpoint=")
        || location.StartsWith("UseDevelopmentStorage=", StringComparison.Ordinal);

    private static bool IsAzure(string location) => IsConnectionString(location) || location.Contains("://");

    private static T Connect<T>(
        string location,
        string service,
        Func<string, T> fromConnectionString,
        Func<Uri, T> fromAddress
    )
    {
        try
        {
            return IsConnectionString(location) ? fromConnectionString(location)
                : Uri.TryCreate(location, UriKind.Absolute, out var address)
                && address.Scheme == "https"
                && address.Host.Split('.', 3) is [var account, _, var suffix]
                    ? fromAddress(new($"https://{account}.{service}.{suffix}"))
                : throw BellwetherException.WrongCall(
                    "store",
                    "An Azure store is a connection string, or an address such as https://NAME.blob.core.windows.net."
                );
        }
        catch (Exception fault) when (fault is FormatException or InvalidOperationException or ArgumentException)
        {
            throw BellwetherException.WrongCall(
                "store",
                $"The connection string cannot be read, or gives no {service} service."
            );
        }
    }

    /// <summary>
    /// Azure's hosts set IDENTITY_ENDPOINT. Anywhere else the signed-in Azure CLI is used, so no metadata address is
    /// ever probed.
    /// </summary>
    public static TokenCredential CredentialFrom(Func<string, string?> environment) =>
        environment("IDENTITY_ENDPOINT") is null
            ? new AzureCliCredential()
            : new ManagedIdentityCredential(
                environment("AZURE_CLIENT_ID") is { } id
                    ? ManagedIdentityId.FromUserAssignedClientId(id)
                    : ManagedIdentityId.SystemAssigned
            );

    private static T Quiet<T>(T options)
        where T : ClientOptions
    {
        options.Diagnostics.IsTelemetryEnabled = false;
        return options;
    }
}
