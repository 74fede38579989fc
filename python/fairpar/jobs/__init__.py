"""The jobs: from a sheet of wishes to the result, its page, its letters and its upload.

>>> wishes = b"Student,First choice,Second choice\\nAnn,Bees,Maps\\nBo,Bees,Maps\\nCy,Maps,Bees"
>>> result = fp.jobs.projects(wishes, seats=2)
>>> result.allocation.bundles
{'Ann': ['Bees'], 'Bo': ['Bees'], 'Cy': ['Maps']}
"""

from fairpar.jobs.kinds.chores import CHORES
from fairpar.jobs.kinds.courses import COURSES
from fairpar.jobs.kinds.estate import ESTATE
from fairpar.jobs.kinds.projects import PROJECTS
from fairpar.jobs.kinds.rent import RENT
from fairpar.jobs.kinds.reviewers import REVIEWERS
from fairpar.jobs.kinds.shifts import SHIFTS
from fairpar.jobs.kinds.workshops import WORKSHOPS
from fairpar.jobs.letters import Letter as Letter
from fairpar.jobs.result import Result as Result
from fairpar.jobs.running import offered
from fairpar.jobs.workbooks.filled import run as run
from fairpar.jobs.workbooks.template import template as template

# The table of jobs. Each line makes a function here, and a command.
estate = offered(ESTATE)
rent = offered(RENT)
chores = offered(CHORES)
reviewers = offered(REVIEWERS)
courses = offered(COURSES)
projects = offered(PROJECTS)
workshops = offered(WORKSHOPS)
shifts = offered(SHIFTS)
