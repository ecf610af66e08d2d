"""The sections of a report. Each module turns results into blocks of the document model."""
