using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Seir;

/// <summary>Whose rates the compartments get.</summary>
/// <param name="Course">Null for the paper's own daily bounds, which are COVID-19's.</param>
/// <param name="IsBorrowed">Whether the disease is not known, and so has COVID-19's.</param>
internal sealed record RateSource(DiseaseCourse? Course, bool IsBorrowed)
{
    private const string PapersDisease = "covid";

    /// <summary>Whether it is what the daily model was made for, and has been tried on.</summary>
    public bool IsPapers => Course is null && !IsBorrowed;

    public static RateSource For(TrainingTask task)
    {
        var (snapshot, counts) = (task.Snapshot, task.Counts);
        var known = snapshot.Profile.Knowledge.CourseFor(counts);

        // Every publisher of daily counts that is read is one of COVID-19's.
        var isPublished = snapshot.Observe(counts.Name, task.Step).Values.Any(each => each.Source != Sources.Table);
        var isPapers = counts.Disease == PapersDisease || (counts.Disease is null && isPublished);
        return task.Step == Step.Day && isPapers && snapshot.Dataset.Knowledge?.CourseFor(counts) is null
            ? new(Course: null, IsBorrowed: false)
            : new(known, IsBorrowed: known is null && !isPapers);
    }

    public static string NoteOnBorrowing(TrainingTask task) =>
        $"The disease of {task.Target} "
        + $"{(task.Counts.Disease is null ? "is not known" : "has no known rates")}, so the "
        + "compartments borrow COVID-19's, and their R and "
        + $"hidden infections may mean little. Name it (bellwether signals {task.Snapshot.Dataset.Name} --set "
        + $"{task.Counts.Name}.disease=NAME), or give its rates in a profile.";
}
