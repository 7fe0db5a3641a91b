using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using Bellwether.Core;
using Bellwether.Storage.Backends;

namespace Bellwether.Storage;

internal static class Stores
{
    public const string Variable = "BELLWETHER_STORE";
    public const string DefaultFolder = ".bellwether";

    /// <summary>Opens a connection string, an account's address (<c>https://NAME.blob.core.windows.net</c>), or else a folder.</summary>
    /// <param name="environment">Looks up a variable. It says whether the process runs in Azure, and under which identity.</param>
    public static IStore Open(string location, Func<string, string?> environment)
    {
        if (location.Contains("AccountName=") || location.Contains("Endpoint=") || location.StartsWith("UseDevelopmentStorage=", StringComparison.Ordinal))
        {
            return FromConnectionString(location);
        }

        if (!location.Contains("://"))
        {
            return File.Exists(location)
                ? throw BellwetherException.WrongCall("store", $"The store must be a folder, and {location} is a file.")
                : new EmbeddedStore(location);
        }

        if (!Uri.TryCreate(location, UriKind.Absolute, out var address) || address.Scheme != "https" || address.Host.Split('.', 3) is not [var account, _, var suffix])
        {
            throw BellwetherException.WrongCall("store", "An Azure store is a connection string, or an address such as https://NAME.blob.core.windows.net.");
        }

        var credential = CredentialFrom(environment);
        return new AzureStore(
            new(new Uri($"https://{account}.table.{suffix}"), credential, Quiet(new TableClientOptions())),
            new(new Uri($"https://{account}.blob.{suffix}"), credential, Quiet(new BlobClientOptions())));
    }

    /// <param name="prefix">Put before the names of the tables and the container, so that several stores can share an account.</param>
    public static IStore FromConnectionString(string connection, string prefix = "")
    {
        try
        {
            return new AzureStore(new(connection, Quiet(new TableClientOptions())), new(connection, Quiet(new BlobClientOptions())), prefix);
        }
        catch (Exception fault) when (fault is FormatException or InvalidOperationException or ArgumentException)
        {
            throw BellwetherException.WrongCall("store", "The connection string cannot be read. It must give both the Blob and the Table service.");
        }
    }

    /// <summary>Whether an exception is the storage's failure, and no fault in the program.</summary>
    public static bool IsOutage(Exception fault) => fault
        is Azure.RequestFailedException or AuthenticationFailedException or Microsoft.Data.Sqlite.SqliteException or IOException or UnauthorizedAccessException
        || (fault is AggregateException { InnerException: { } first } && IsOutage(first));

    // Azure's hosts set IDENTITY_ENDPOINT. Anywhere else the signed-in Azure CLI is used, so no metadata address is ever probed.
    private static TokenCredential CredentialFrom(Func<string, string?> environment) => environment("IDENTITY_ENDPOINT") is null
        ? new AzureCliCredential()
        : new ManagedIdentityCredential(environment("AZURE_CLIENT_ID") is { } id ? ManagedIdentityId.FromUserAssignedClientId(id) : ManagedIdentityId.SystemAssigned);

    private static T Quiet<T>(T options) where T : ClientOptions
    {
        options.Diagnostics.IsTelemetryEnabled = false;
        return options;
    }
}
