#include "io/msproject/tags.hpp"

// MS Project reads elements in sequence. Each list has those that we write and the ones that may stand before them.
namespace ifcplan::msproject {

const xml::Order& project_order() {
  static const xml::Order order(
      "SaveVersion BuildNumber UID Name GUID Title Subject Category Company Manager Author CreationDate Revision "
      "LastSaved "
      "ScheduleFromStart StartDate FinishDate FYStartDate CriticalSlackLimit CurrencyDigits CurrencySymbol "
      "CurrencyCode "
      "CurrencySymbolPosition CalendarUID DefaultStartTime DefaultFinishTime MinutesPerDay MinutesPerWeek DaysPerMonth "
      "DurationFormat WorkFormat InsertedProjectsLikeSummary MultipleCriticalPaths NewTasksEffortDriven "
      "NewTasksEstimated "
      "SplitsInProgressTasks WeekStartDay BaselineForEarnedValue AutoAddNewResourcesAndTasks StatusDate CurrentDate "
      "NewTasksAreManual ExtendedAttributes Calendars Tasks Resources Assignments");
  return order;
}

const xml::Order& calendar_order() {
  static const xml::Order order(
      "UID GUID Name IsBaseCalendar IsBaselineCalendar BaseCalendarUID WeekDays Exceptions WorkWeeks");
  return order;
}

const xml::Order& task_order() {
  static const xml::Order order(
      "UID GUID ID Name Active Manual Type IsNull CreateDate Contact WBS WBSLevel OutlineNumber OutlineLevel Priority "
      "Start "
      "Finish Duration ManualStart ManualFinish ManualDuration DurationFormat FreeformDurationFormat Work Stop Resume "
      "ResumeValid EffortDriven Recurring OverAllocated Estimated Milestone Summary DisplayAsSummary Critical "
      "IsSubproject "
      "IsSubprojectReadOnly SubprojectName ExternalTask ExternalTaskProject EarlyStart EarlyFinish LateStart "
      "LateFinish "
      "StartVariance FinishVariance WorkVariance FreeSlack TotalSlack StartSlack FinishSlack FixedCost "
      "FixedCostAccrual "
      "PercentComplete PercentWorkComplete Cost OvertimeCost OvertimeWork ActualStart ActualFinish ActualDuration "
      "ActualCost "
      "ActualOvertimeCost ActualWork ActualOvertimeWork RegularWork RemainingDuration RemainingCost RemainingWork "
      "RemainingOvertimeCost RemainingOvertimeWork ACWP CV ConstraintType CalendarUID ConstraintDate Deadline "
      "LevelAssignments "
      "LevelingCanSplit LevelingDelay LevelingDelayFormat PreLeveledStart PreLeveledFinish Hyperlink HyperlinkAddress "
      "HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar Rollup BCWS BCWP PhysicalPercentComplete "
      "EarnedValueMethod "
      "PredecessorLink ExtendedAttribute Baseline");
  return order;
}

const xml::Order& resource_order() {
  static const xml::Order order(
      "UID GUID ID Name Type IsNull Initials MaterialLabel MaxUnits PeakUnits OverAllocated AvailableFrom AvailableTo "
      "Start "
      "Finish CanLevel AccrueAt PercentWorkComplete StandardRate StandardRateFormat Cost OvertimeRate "
      "OvertimeRateFormat "
      "OvertimeCost CostPerUse CV ACWP CalendarUID Notes BCWS BCWP BookingType CreationDate ExtendedAttribute Baseline "
      "OutlineCode IsCostResource IsBudget AvailabilityPeriods Rates");
  return order;
}

const xml::Order& assignment_order() {
  static const xml::Order order(
      "UID GUID TaskUID ResourceUID PercentWorkComplete ActualCost ActualFinish ActualOvertimeCost ActualOvertimeWork "
      "ActualStart ActualWork ACWP Confirmed Cost CostRateTable RateScale CostVariance CV Delay Finish FinishVariance "
      "WorkVariance HasFixedRateUnits FixedMaterial OvertimeCost OvertimeWork RegularWork RemainingCost "
      "RemainingOvertimeCost "
      "RemainingOvertimeWork RemainingWork ResponsePending Start Stop Resume StartVariance Units UpdateNeeded VAC Work "
      "WorkContour");
  return order;
}

}  // namespace ifcplan::msproject
