"""A sheet of marks as each platform exports it. The people are made up."""

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz on ID (50),HW 4 (51),Current Score
,,,,,Manual Posting,,
    Points Possible,,,,,5.00,10.00,(read only)
"Wu, Al",7,007,al,A,4.00,,80
"Li, Bo",8,0080,bo,A,EX,,
"Ng, Cy",9,009,cy,A,2.50,,50
"""
MOODLE = """\ufeffIdentifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified (grade)
Participant 7,Al Wu,al@example.invalid,Submitted,,10.00,-
Participant 8,Bo Li,bo@example.invalid,Submitted,,10.00,-
Participant 9,Cy Ng,cy@example.invalid,No submission,,10.00,-
"""
BLACKBOARD = """\
Last Name,First Name,Username,Student ID,HW 3 [Total Pts: 5 Score] |50,HW 4 [Total Pts: 10 Score] |51
Wu,Al,st_al,007,4,Needs Grading
Li,Bo,st_bo,0080,,Needs Grading
Ng,Cy,st_cy,009,2.5,
"""
BRIGHTSPACE = """\
OrgDefinedId,Last Name,HW 4 Points Grade <Numeric MaxPoints:10 Weight:5>,End-of-Line Indicator
#007,Wu,,#
#0080,Li,,#
#009,Ng,,#
"""
